/**
 * The annotation processor. For each model it reads the annotations ({@code model}), works out what
 * each expression depends on ({@code analysis}, on trees from {@code source}), and only then writes
 * the generated class ({@code write}).
 */
@NullMarked
package dev.recourse.processor;

import org.jspecify.annotations.NullMarked;
