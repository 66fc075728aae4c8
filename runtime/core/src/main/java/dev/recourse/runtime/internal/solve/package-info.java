/**
 * What an engine is given and reports to, and the choice between engines. Everything here
 * minimises: a maximised objective is negated.
 */
@NullMarked
package dev.recourse.runtime.internal.solve;

import org.jspecify.annotations.NullMarked;
