/** The benchmark, and the hand-written models that it is measured against. */
@NullMarked
package dev.recourse.examples.bench;

import org.jspecify.annotations.NullMarked;
