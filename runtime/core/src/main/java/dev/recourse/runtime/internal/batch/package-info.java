/**
 * Runs the independent solves of an analysis on all cores or on the user's executor, within one
 * time limit.
 */
@NullMarked
package dev.recourse.runtime.internal.batch;

import org.jspecify.annotations.NullMarked;
