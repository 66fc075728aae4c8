/**
 * The implementations of the public interfaces, and the replay that checks a policy on the user's
 * own class. It may use every other internal package.
 */
@NullMarked
package dev.recourse.runtime.internal.api;

import org.jspecify.annotations.NullMarked;
