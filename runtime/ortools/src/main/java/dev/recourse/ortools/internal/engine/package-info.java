/**
 * The MIP engine. It takes nothing on trust from a solver: each solution is cleaned and checked
 * against the expanded model before it counts.
 */
@NullMarked
package dev.recourse.ortools.internal.engine;

import org.jspecify.annotations.NullMarked;
