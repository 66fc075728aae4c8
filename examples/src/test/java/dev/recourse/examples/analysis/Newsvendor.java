package dev.recourse.examples.analysis;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.Problem;
import java.util.stream.IntStream;

/** Buy before the demand is known, and rush what is missing afterwards. */
@StochasticModel
class Newsvendor {
  static final int PRICE = 3;
  static final int RUSH_PRICE = 7;

  final Distribution<Integer> law;
  final int mostRushed;

  /** 1 for a cost, and -1 for a profit. */
  final int sign;

  @Decision(stage = 1, min = 0, max = 30)
  int bought;

  @Stochastic(from = "law")
  int demand;

  @Decision(stage = 2, min = 0, max = 30)
  int rushed;

  Newsvendor(Distribution<Integer> law, int mostRushed, int sign) {
    this.law = law;
    this.mostRushed = mostRushed;
    this.sign = sign;
  }

  static Problem<Newsvendor> problem(
      Distribution<Integer> law, int mostRushed, Direction direction) {
    int sign = direction == Direction.MINIMIZE ? 1 : -1;
    return NewsvendorModel.of(() -> new Newsvendor(law, mostRushed, sign))
        .objective(direction, Measure.expected());
  }

  static Problem<Newsvendor> problem(Direction direction) {
    return problem(Distribution.uniform(1, 20), 30, direction);
  }

  /** The expected cost of {@link #problem(Direction)}, worked out without a solver. */
  static double cost(int bought) {
    return IntStream.rangeClosed(1, 20)
        .map(demand -> PRICE * bought + RUSH_PRICE * Math.max(0, demand - bought))
        .average()
        .orElseThrow();
  }

  @Constraint
  boolean served() {
    return bought + rushed >= demand && rushed <= mostRushed;
  }

  @Minimize
  @Expected
  int result() {
    return sign * (PRICE * bought + RUSH_PRICE * rushed);
  }
}
