package dev.recourse.examples.inventory;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Robust;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;

/**
 * The paper's robust model, which also fixes in advance whether each period orders. A level in
 * every period then forces an order in every period: it costs 439.70, where the levels alone cost
 * 421.50.
 */
@StochasticModel
public final class FixedLevelInventory extends FixedStockInventory {
  @Robust
  @Decision(stage = Stage.EACH)
  public boolean[] ordering;

  public FixedLevelInventory(int periods) {
    super(periods);
    ordering = new boolean[periods];
  }

  public static Problem<FixedLevelInventory> of(int periods) {
    return FixedLevelInventoryModel.of(() -> new FixedLevelInventory(periods));
  }

  @Constraint
  boolean ordersOnSchedule(@Over("order") int t) {
    return ordering[t] == (order[t] > 0);
  }
}
