package dev.recourse.junit;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;
import java.util.stream.IntStream;

/** Order, then see a demand of 1, 2 or 3, which must be met. */
@StochasticModel
class Kiosk {
  @Decision(stage = Stage.EACH, min = 0, max = 5)
  int[] order;

  @Stochastic(
      stage = Stage.EACH,
      values = {1, 2, 3},
      weights = {2, 5, 3})
  int[] demand;

  Kiosk(int days) {
    order = new int[days];
    demand = new int[days];
  }

  static Problem<Kiosk> problem(int days) {
    return KioskModel.of(() -> new Kiosk(days));
  }

  int stock(int t) {
    return (t == 0 ? 0 : stock(t - 1)) + order[t] - demand[t];
  }

  @Constraint
  boolean served(@Over("order") int t) {
    return stock(t) >= 0;
  }

  @Minimize
  @Expected
  int held() {
    return IntStream.range(0, order.length).map(this::stock).sum();
  }
}
