package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

@StochasticModel
class Inventory {
  final int capacity = 40;
  final List<Distribution<Integer>> forecast;

  @Decision(stage = Stage.EACH, min = 0) int[] order;
  @Stochastic(stage = Stage.EACH, from = "forecastFor") int[] demand;

  Inventory() {
    forecast = List.of(Distribution.of(new int[] {8, 10, 12, 14}, new double[] {.2, .2, .4, .2}));
    order = new int[forecast.size()];
    demand = new int[forecast.size()];
  }

  Distribution<Integer> forecastFor(int t) { return forecast.get(t); }

  int stock(int t) { return (t == 0 ? 0 : stock(t - 1)) + order[t] - demand[t]; }

  @Constraint
  boolean withinCapacity(@Over("order") int t) { return order[t] <= capacity; }

  @Minimize @Expected
  double cost() {
    double total = 0;
    for (int t = 0; t < order.length; t++) {
      if (order[t] > 0) total += 50;
      total += 2 * order[t] + Math.max(stock(t), 0) + 5 * Math.max(-stock(t), 0);
    }
    return total;
  }

  static int firstOrder() {
    return InventoryModel.of(() -> new Inventory()).solve().get(InventoryModel.order(0));
  }
}
