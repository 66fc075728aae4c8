package dev.recourse.examples.inventory;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Handle;
import dev.recourse.runtime.Problem;
import java.util.List;
import java.util.stream.IntStream;

/** In each period, order and then see the demand. Demand that is not met waits as backlog. */
@StochasticModel
public class Inventory {
  private static final List<Distribution<Integer>> FORECAST =
      List.of(
          Distribution.of(new int[] {8, 10, 12, 14}, new double[] {.2, .2, .4, .2}),
          Distribution.of(new int[] {15, 18, 21, 24}, new double[] {.3, .4, .2, .1}),
          Distribution.of(new int[] {15, 20, 23, 26}, new double[] {.1, .2, .6, .1}),
          Distribution.of(new int[] {10, 15, 20, 22}, new double[] {.5, .3, .1, .1}),
          Distribution.of(new int[] {12, 18, 20, 24}, new double[] {.3, .5, .1, .1}));

  static final int ORDER_COST = 50;
  static final int UNIT_COST = 2;
  static final int HOLDING_COST = 1;

  @Decision(stage = Stage.EACH, min = 0, max = 40)
  public int[] order;

  @Stochastic(stage = Stage.EACH, from = "forecast")
  public int[] demand;

  public Inventory(int periods) {
    order = new int[periods];
    demand = new int[periods];
  }

  /** The least expected cost. */
  public static Problem<Inventory> problem(int periods) {
    return InventoryModel.of(() -> new Inventory(periods));
  }

  /** The least expected cost with every order fixed in advance. */
  public static Problem<Inventory> fixedOrders(int periods) {
    return problem(periods)
        .robust(
            IntStream.range(0, periods).mapToObj(InventoryModel::order).toArray(Handle<?>[]::new));
  }

  /** Longer horizons repeat the five periods of the forecast. */
  public static Distribution<Integer> forecast(int t) {
    return FORECAST.get(t % FORECAST.size());
  }

  int backlogCost() {
    return 5;
  }

  /** The stock once the period's order has come, before its demand. */
  public int available(int t) {
    return (t == 0 ? 0 : stock(t - 1)) + order[t];
  }

  /** The stock at the period's end. Below zero it is backlog. */
  public int stock(int t) {
    return available(t) - demand[t];
  }

  @Minimize
  @Expected
  public double cost() {
    double total = 0;
    for (int t = 0; t < order.length; t++) {
      if (order[t] > 0) {
        total += ORDER_COST;
      }
      int stock = stock(t);
      total += UNIT_COST * order[t];
      total += HOLDING_COST * Math.max(stock, 0) + backlogCost() * Math.max(-stock, 0);
    }
    return total;
  }
}
