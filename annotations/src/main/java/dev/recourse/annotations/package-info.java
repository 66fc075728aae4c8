/**
 * The annotations that turn a plain class into a stochastic model. Start from {@link
 * dev.recourse.annotations.StochasticModel}. This package depends on nothing.
 */
package dev.recourse.annotations;
