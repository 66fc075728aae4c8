/**
 * Runs a model's generated code once on its data, to make the template: finds the variables in the
 * user's objects, and traces the translated methods into the expression graph. It uses the
 * expression and template packages, and no engine.
 */
@NullMarked
package dev.recourse.runtime.internal.binding;

import org.jspecify.annotations.NullMarked;
