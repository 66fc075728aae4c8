/**
 * Finds out why a model has no policy, by solving it with some of its rules and scenarios left out.
 * It uses the engines, and none of them uses it.
 */
@NullMarked
package dev.recourse.runtime.internal.explain;

import org.jspecify.annotations.NullMarked;
