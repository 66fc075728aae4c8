/**
 * Turns an expanded model into a mixed-integer linear program: measures become expressions, these
 * are lowered to a few operations, and those become rows. It uses no native code.
 */
@NullMarked
package dev.recourse.ortools.internal.linear;

import org.jspecify.annotations.NullMarked;
