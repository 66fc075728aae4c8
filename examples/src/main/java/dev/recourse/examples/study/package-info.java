/**
 * How much is lost by planning on fewer scenarios: the study of Tarim, Manandhar and Walsh (2006),
 * on the examples here.
 */
@NullMarked
package dev.recourse.examples.study;

import org.jspecify.annotations.NullMarked;
