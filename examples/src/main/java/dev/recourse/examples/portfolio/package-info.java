/**
 * Investing toward a goal: the continuous model of Birge and Louveaux, and the whole-number one of
 * Tarim, Manandhar and Walsh.
 */
@NullMarked
package dev.recourse.examples.portfolio;

import org.jspecify.annotations.NullMarked;
