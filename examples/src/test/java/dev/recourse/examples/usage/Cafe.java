package dev.recourse.examples.usage;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import java.util.List;

/** A model with every kind of value that a saved policy has to match. */
@StochasticModel
class Cafe {
  enum Sky {
    SUN,
    RAIN
  }

  enum Menu {
    ICES,
    SOUP
  }

  record Crowd(int guests, double spend, Sky sky) {}

  final double staffCost;
  final int mostStaff;
  final boolean reversed;

  @Stochastic(
      stage = 1,
      weights = {3, 1})
  Sky sky;

  @Stochastic(stage = 1, from = "events")
  String event;

  @Stochastic(stage = 2, from = "crowds")
  Crowd crowd;

  @Decision(stage = 1)
  boolean terrace;

  @Decision(stage = 2)
  Menu menu;

  @Decision(stage = 3, min = 0, max = 9)
  int staff;

  Cafe(double staffCost, int mostStaff, boolean reversed) {
    this.staffCost = staffCost;
    this.mostStaff = mostStaff;
    this.reversed = reversed;
  }

  static Problem<Cafe> problem(double staffCost, int mostStaff, boolean reversed) {
    return CafeModel.of(() -> new Cafe(staffCost, mostStaff, reversed));
  }

  Distribution<String> events() {
    List<String> events =
        reversed ? List.of("fête \"d'été\"", "none") : List.of("none", "fête \"d'été\"");
    return Distribution.of(events, new double[] {1, 1});
  }

  Distribution<Crowd> crowds() {
    int usual = event.equals("none") ? 10 : 40;
    return sky == Sky.RAIN
        ? Distribution.certain(new Crowd(usual, 2.5, sky))
        : Distribution.of(
            List.of(new Crowd(usual, 3.1, sky), new Crowd(2 * usual, 2.0 / 3, sky)),
            new double[] {1, 1});
  }

  @Constraint
  boolean staffed() {
    return 10 * staff >= crowd.guests() && staff <= mostStaff;
  }

  @Maximize
  @Expected
  double profit() {
    double takings = crowd.guests() * crowd.spend();
    return takings
        + ((menu == Menu.ICES) == (sky == Sky.SUN) ? 5 : 0)
        + (terrace ? 2 : 0)
        - staffCost * staff;
  }
}
