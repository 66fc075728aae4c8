/**
 * One symbolic scenario of a model, what can be worked out from it alone (its timeline and its
 * ranges), and its link to the user's objects. It uses the expression graph, and no engine.
 */
@NullMarked
package dev.recourse.runtime.internal.template;

import org.jspecify.annotations.NullMarked;
