package dev.recourse.examples.analysis;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import java.util.List;

/** Stochastic values of every kind. */
@StochasticModel
class Stall {
  enum Sky {
    CLEAR,
    LIGHT_RAIN
  }

  record Market(double price, int visitors) {}

  @Decision(stage = 1, min = 0, max = 60)
  int stocked;

  @Stochastic Sky sky;

  @Stochastic(weights = {3, 1})
  boolean holiday;

  @Stochastic(from = "markets")
  Market market;

  @Stochastic(from = "towns")
  String town;

  final Distribution<Market> markets =
      Distribution.of(List.of(new Market(2.5, 10), new Market(3.5, 15)), new double[] {1, 1});
  final Distribution<String> towns =
      Distribution.of(List.of("Köln", "=1+1", "007"), new double[] {1, 1, 2});

  static Problem<Stall> problem() {
    return StallModel.of(Stall::new);
  }

  @Maximize
  @Expected
  double profit() {
    int buyers = market.visitors() * (holiday ? 2 : 1) + (sky == Sky.CLEAR ? town.length() : 0);
    return market.price() * Math.min(stocked, buyers) - stocked;
  }
}
