/**
 * The benchmark: each case beside expanded models written by hand, every one in a JVM of its own.
 */
@NullMarked
package dev.recourse.examples.bench;

import org.jspecify.annotations.NullMarked;
