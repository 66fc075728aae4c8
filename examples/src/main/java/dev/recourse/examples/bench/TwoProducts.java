package dev.recourse.examples.bench;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;

/** Two products that share a delivery and its cost, so the state is a pair of stocks. */
@StochasticModel
final class TwoProducts {
  static final int PERIODS = 8;

  @Decision(stage = Stage.EACH, min = 0)
  int[] orderA = new int[PERIODS];

  @Decision(stage = Stage.EACH, min = 0)
  int[] orderB = new int[PERIODS];

  @Stochastic(
      stage = Stage.EACH,
      values = {2, 5, 8},
      weights = {.3, .4, .3})
  int[] demandA = new int[PERIODS];

  @Stochastic(
      stage = Stage.EACH,
      values = {1, 4, 9},
      weights = {.5, .3, .2})
  int[] demandB = new int[PERIODS];

  @Constraint
  boolean fitsOneDelivery(@Over("orderA") int t) {
    return orderA[t] + orderB[t] <= 15;
  }

  @Minimize
  @Expected
  int cost() {
    int total = 0;
    int stockA = 0;
    int stockB = 0;
    for (int t = 0; t < PERIODS; t++) {
      stockA += orderA[t] - demandA[t];
      stockB += orderB[t] - demandB[t];
      total += orderA[t] + orderB[t] > 0 ? 20 : 0;
      total += Math.max(stockA, 0) + 6 * Math.max(-stockA, 0);
      total += 2 * Math.max(stockB, 0) + 9 * Math.max(-stockB, 0);
    }
    return total;
  }
}
