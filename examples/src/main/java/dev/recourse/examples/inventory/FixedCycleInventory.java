package dev.recourse.examples.inventory;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Robust;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;

/** The periods with an order are fixed in advance, and so is the level that each orders up to. */
@StochasticModel
public final class FixedCycleInventory extends Inventory {
  @Robust
  @Decision(stage = Stage.EACH)
  public boolean[] ordering;

  @Robust
  @Decision(stage = Stage.EACH)
  public int[] level;

  public FixedCycleInventory(int periods) {
    super(periods);
    ordering = new boolean[periods];
    level = new int[periods];
  }

  public static Problem<FixedCycleInventory> of(int periods) {
    return FixedCycleInventoryModel.of(() -> new FixedCycleInventory(periods));
  }

  @Constraint
  boolean ordersOnSchedule(@Over("order") int t) {
    return ordering[t] == (order[t] > 0);
  }

  /** A period without an order has no level, which 0 stands for. */
  @Constraint
  boolean ordersUpToLevel(@Over("order") int t) {
    return level[t] == (ordering[t] ? available(t) : 0);
  }
}
