/**
 * The certainty equivalent of a template: one variable for each decision and tree node, in an
 * expression graph with no random variables left. It knows no solver.
 */
@NullMarked
package dev.recourse.runtime.internal.expansion;

import org.jspecify.annotations.NullMarked;
