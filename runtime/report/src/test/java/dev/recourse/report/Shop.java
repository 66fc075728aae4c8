package dev.recourse.report;

import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import java.time.Duration;
import java.util.stream.IntStream;

/** Order, then see the demand. Stock and backlog cost, and backlog may have to be rare. */
@StochasticModel
class Shop {
  final Distribution<Integer> forecast;
  final double service;

  @Decision(stage = Stage.EACH, min = 0, max = 9)
  int[] order;

  @Stochastic(stage = Stage.EACH, from = "forecast")
  int[] demand;

  Shop(int periods, Distribution<Integer> forecast, double service) {
    this.forecast = forecast;
    this.service = service;
    order = new int[periods];
    demand = new int[periods];
  }

  /** A demand of 1, 2 or 4. One period costs 1.6 at best, by ordering 4. */
  static Problem<Shop> problem(int periods, double service) {
    return problem(
        periods, Distribution.of(new int[] {1, 2, 4}, new double[] {.2, .5, .3}), service);
  }

  static Problem<Shop> problem(int periods, Distribution<Integer> forecast, double service) {
    return ShopModel.of(() -> new Shop(periods, forecast, service))
        .timeLimit(Duration.ofMinutes(5));
  }

  int stock(int t) {
    return (t == 0 ? 0 : stock(t - 1)) + order[t] - demand[t];
  }

  @Chance(bound = "service")
  boolean servedAtFirst() {
    return stock(0) >= 0;
  }

  @Minimize
  @Expected
  int totalCost() {
    return IntStream.range(0, order.length).map(t -> Math.max(stock(t), -4 * stock(t))).sum();
  }
}
