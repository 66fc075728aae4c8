package dev.recourse.examples.analysis;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.Problem;
import java.util.stream.IntStream;

/** Two orders, where the second demand follows the first. */
@StochasticModel
class Restock {
  static final int MOST = 6;

  /** 1 for a cost, and -1 for a profit. */
  final int sign;

  @Decision(stage = Stage.EACH, min = 0, max = MOST)
  int[] order = new int[2];

  @Stochastic(stage = Stage.EACH, from = "law")
  int[] demand = new int[2];

  Restock(int sign) {
    this.sign = sign;
  }

  static Problem<Restock> problem(Direction direction) {
    int sign = direction == Direction.MINIMIZE ? 1 : -1;
    return RestockModel.of(() -> new Restock(sign)).objective(direction, Measure.expected());
  }

  /** The least expected cost after a first order, worked out without a solver. */
  static double cost(int first) {
    return IntStream.rangeClosed(1, 3)
        .mapToDouble(
            seen ->
                IntStream.rangeClosed(0, MOST)
                    .mapToDouble(second -> cost(first, seen, second))
                    .min()
                    .orElseThrow())
        .average()
        .orElseThrow();
  }

  private static double cost(int first, int seen, int second) {
    Restock shop = new Restock(1);
    shop.order = new int[] {first, second};
    double total = 0;
    for (int last = seen; last <= seen + 2; last++) {
      shop.demand = new int[] {seen, last};
      total += shop.result();
    }
    return total / 3;
  }

  Distribution<Integer> law(int t) {
    int least = t == 0 ? 1 : demand[0];
    return Distribution.uniform(least, least + 2);
  }

  @Minimize
  @Expected
  int result() {
    int stock = 0;
    int total = 0;
    for (int t = 0; t < 2; t++) {
      stock += order[t] - demand[t];
      total += Math.max(stock, -4 * stock);
    }
    return sign * total;
  }
}
