package dev.recourse.examples.analysis;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;

/** Nothing is decided before something is seen. */
@StochasticModel
class Reactive {
  @Stochastic(uniform = {1, 3})
  int seen;

  @Stochastic(
      stage = 2,
      uniform = {0, 1})
  int unseen;

  @Decision(stage = 2, min = 0, max = 4)
  int guess;

  @Minimize
  @Expected
  int miss() {
    return Math.abs(guess - seen - unseen);
  }
}
