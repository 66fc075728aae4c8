/**
 * Options of the MIP engine, and its export to other solvers. The engine itself needs no call: it
 * is found on the class path or the module path.
 */
@NullMarked
package dev.recourse.ortools;

import org.jspecify.annotations.NullMarked;
