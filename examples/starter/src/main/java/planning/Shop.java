package planning;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.List;

/** Each week, order and then see the demand. Demand that is not met waits for the next delivery. */
@StochasticModel
class Shop {
  static final List<Distribution<Integer>> FORECAST =
      List.of(
          Distribution.of(new int[] {8, 12, 16}, new double[] {0.3, 0.6, 0.1}),
          Distribution.of(new int[] {10, 15, 25}, new double[] {0.4, 0.5, 0.1}),
          Distribution.uniform(9, 12));

  final List<Distribution<Integer>> forecast;

  @Decision(stage = Stage.EACH, min = 0, max = 30)
  int[] order;

  @Stochastic(stage = Stage.EACH, from = "forecastFor")
  int[] demand;

  Shop(List<Distribution<Integer>> forecast) {
    this.forecast = forecast;
    order = new int[forecast.size()];
    demand = new int[forecast.size()];
  }

  Distribution<Integer> forecastFor(int week) {
    return forecast.get(week);
  }

  int stock(int week) {
    return (week == 0 ? 0 : stock(week - 1)) + order[week] - demand[week];
  }

  @Constraint
  boolean fitsInStore(@Over("order") int week) {
    return stock(week) <= 25;
  }

  @Chance(p = 0.9)
  boolean served(@Over("order") int week) {
    return stock(week) >= 0;
  }

  @Minimize
  @Expected
  double cost() {
    double total = 0;
    for (int week = 0; week < order.length; week++) {
      if (order[week] > 0) {
        total += 20;
      }
      total += 2 * order[week] + 0.5 * Math.max(stock(week), 0);
    }
    return total;
  }
}
