/**
 * Tests of models with JUnit 5: assertions on a solution, and a source that runs a test once for
 * each scenario.
 */
@NullMarked
package dev.recourse.junit;

import org.jspecify.annotations.NullMarked;
