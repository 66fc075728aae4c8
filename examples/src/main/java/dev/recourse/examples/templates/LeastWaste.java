package dev.recourse.examples.templates;

import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;

/** The least expected cost of cartons that are scrapped or short. */
@StochasticModel
public final class LeastWaste extends TemplateDesign {
  static final int SCRAP_COST = 1;
  static final int SHORTAGE_COST = 4;

  public LeastWaste(int swing) {
    super(swing);
  }

  public static Problem<LeastWaste> problem(int swing) {
    return LeastWasteModel.of(() -> new LeastWaste(swing));
  }

  @Minimize
  @Expected
  public int cost() {
    int total = 0;
    for (int flavour = 0; flavour < demand.length; flavour++) {
      int surplus = output(flavour) - demand[flavour];
      total += SCRAP_COST * Math.max(surplus, 0) + SHORTAGE_COST * Math.max(-surplus, 0);
    }
    return total;
  }
}
