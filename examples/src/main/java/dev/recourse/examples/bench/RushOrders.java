package dev.recourse.examples.bench;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;

/** A small two-stage model whose number of scenarios is free, to show how time grows with it. */
@StochasticModel
final class RushOrders {
  final int scenarios;

  @Decision(stage = 1, min = 0, max = 3)
  int order;

  @Stochastic(uniform = {0, 9})
  int demand;

  @Stochastic(from = "prices")
  int price;

  @Decision(stage = Stage.LAST, min = 0, max = 9)
  int rush;

  RushOrders(int scenarios) {
    this.scenarios = scenarios;
  }

  static Problem<RushOrders> problem(int scenarios) {
    return RushOrdersModel.of(() -> new RushOrders(scenarios)).sizeLimit(Long.MAX_VALUE);
  }

  Distribution<Integer> prices() {
    return Distribution.uniform(1, scenarios / 10);
  }

  @Constraint
  boolean served() {
    return order + rush >= demand;
  }

  @Minimize
  @Expected
  int cost() {
    return 100 * order + price * rush;
  }
}
