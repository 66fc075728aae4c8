package dev.recourse.examples.solving;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;

/** A small inventory whose demand depends on the period before. */
@StochasticModel
class Shop {
  @Decision(stage = Stage.EACH, min = 0, max = 6)
  final int[] order;

  @Stochastic(stage = Stage.EACH, from = "law")
  final int[] demand;

  Shop(int periods) {
    order = new int[periods];
    demand = new int[periods];
  }

  static Problem<Shop> problem(int periods) {
    return ShopModel.of(() -> new Shop(periods));
  }

  Distribution<Integer> law(int t) {
    return t > 0 && demand[t - 1] > 2
        ? Distribution.of(new int[] {2, 4, 5}, new double[] {1, 1, 2})
        : Distribution.of(new int[] {1, 3}, new double[] {3, 1});
  }

  @Minimize
  @Expected
  int cost() {
    int stock = 0;
    int total = 0;
    for (int t = 0; t < order.length; t++) {
      stock += order[t] - demand[t];
      total += (order[t] > 0 ? 3 : 0) + Math.max(stock, -4 * stock);
    }
    return total;
  }
}
