/**
 * Writes a linear program in the LP and MPS formats, with the user's names. The writers of OR-Tools
 * keep only six digits, which changes the optimum.
 */
@NullMarked
package dev.recourse.ortools.internal.export;

import org.jspecify.annotations.NullMarked;
