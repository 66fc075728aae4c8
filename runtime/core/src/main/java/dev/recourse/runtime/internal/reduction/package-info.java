/**
 * The ways to make a small scenario tree out of a large one. They use the template and its scenario
 * tree, and no engine.
 */
@NullMarked
package dev.recourse.runtime.internal.reduction;

import org.jspecify.annotations.NullMarked;
