/**
 * The one catalogue of compile errors and warnings, and the means to report them. It uses no other
 * package of the processor.
 */
@NullMarked
package dev.recourse.processor.messages;

import org.jspecify.annotations.NullMarked;
