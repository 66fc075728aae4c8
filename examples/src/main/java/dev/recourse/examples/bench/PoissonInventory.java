package dev.recourse.examples.bench;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;

/** Inventory with Poisson demand: wide laws and many choices in each period. */
@StochasticModel
final class PoissonInventory {
  final double[] means = {50, 30, 70, 45};

  @Decision(stage = Stage.EACH, min = 0, max = 200)
  int[] order = new int[means.length];

  @Stochastic(stage = Stage.EACH, from = "forecast")
  int[] demand = new int[means.length];

  Distribution<Integer> forecast(int t) {
    return Distribution.poisson(means[t]);
  }

  @Minimize
  @Expected
  int cost() {
    int total = 0;
    int stock = 0;
    for (int t = 0; t < order.length; t++) {
      stock += order[t] - demand[t];
      total += (order[t] > 0 ? 100 : 0) + Math.max(stock, 0) + 10 * Math.max(-stock, 0);
    }
    return total;
  }
}
