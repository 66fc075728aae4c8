package dev.recourse.report;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;

/** Each of 10,000 scenarios has decisions of its own. */
@StochasticModel
class Survey {
  @Stochastic(
      stage = Stage.EACH,
      uniform = {0, 99})
  int[] count = new int[2];

  @Decision(stage = Stage.LAST, min = 0, max = 20_000)
  int[] forms = new int[6];

  @Constraint
  boolean printed(@Over("forms") int i) {
    return forms[i] == 100 * count[0] + count[1] + i;
  }

  @Minimize
  @Expected
  int paper() {
    return forms[0];
  }
}
