/** What the examples' commands share: their options, and the steps of a run. */
@NullMarked
package dev.recourse.examples.cli;

import org.jspecify.annotations.NullMarked;
