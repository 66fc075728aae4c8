/**
 * The lazy scenario tree of a template, the policies that follow it, and the template made ready
 * for an engine. The tree has one level for each random variable, in the order in which they are
 * revealed. It uses the template, and no engine.
 */
@NullMarked
package dev.recourse.runtime.internal.scenario;

import org.jspecify.annotations.NullMarked;
