/**
 * Runs a linear program in one of the native solvers of OR-Tools, silently and so that it can be
 * stopped. Nothing else loads native code.
 */
@NullMarked
package dev.recourse.ortools.internal.backend;

import org.jspecify.annotations.NullMarked;
