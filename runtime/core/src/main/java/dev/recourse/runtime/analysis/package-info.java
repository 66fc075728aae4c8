/**
 * Answers that take many solves: what the uncertainty costs, how risk trades against the mean, and
 * whether a reduced or sampled problem can be trusted. The solves run on all cores, or on the
 * problem's executor. A time limit that is set covers a whole analysis; with none, each solve has
 * the default. An interrupt ends an analysis as its time limit would, and stays set.
 */
@NullMarked
package dev.recourse.runtime.analysis;

import org.jspecify.annotations.NullMarked;
