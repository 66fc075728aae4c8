package dev.recourse.examples.templates;

import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Constraints;
import dev.recourse.runtime.Problem;

/** The fewest runs that meet each demand nine times in ten. */
@StochasticModel
public final class FewestRuns extends TemplateDesign {
  public FewestRuns(int swing) {
    super(swing);
  }

  /** With a swing of 0, this is the classic problem. */
  public static Problem<FewestRuns> problem(int swing) {
    return FewestRunsModel.of(() -> new FewestRuns(swing));
  }

  @Chance(p = 0.9)
  public boolean demandMet(@Over("demand") int flavour) {
    return output(flavour) >= demand[flavour];
  }

  @Minimize
  @Expected
  public int totalRuns() {
    return Constraints.sum(runs);
  }
}
