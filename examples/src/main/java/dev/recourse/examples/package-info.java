/** The command that runs the examples. Each example has a package of its own below this one. */
@NullMarked
package dev.recourse.examples;

import org.jspecify.annotations.NullMarked;
