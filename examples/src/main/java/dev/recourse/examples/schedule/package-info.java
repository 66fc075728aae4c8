/**
 * Domain objects, a global constraint and a joint chance constraint: jobs on one machine. The data
 * is ours.
 */
@NullMarked
package dev.recourse.examples.schedule;

import org.jspecify.annotations.NullMarked;
