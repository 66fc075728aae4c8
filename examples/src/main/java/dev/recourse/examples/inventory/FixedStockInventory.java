package dev.recourse.examples.inventory;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Robust;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;

/**
 * The stock after each period's order is fixed in advance. A period that has it already orders
 * nothing.
 */
@StochasticModel
public class FixedStockInventory extends Inventory {
  @Robust
  @Decision(stage = Stage.EACH)
  public int[] level;

  public FixedStockInventory(int periods) {
    super(periods);
    level = new int[periods];
  }

  public static Problem<? extends FixedStockInventory> of(int periods) {
    return FixedStockInventoryModel.of(() -> new FixedStockInventory(periods));
  }

  @Constraint
  boolean ordersUpToLevel(@Over("order") int t) {
    return available(t) == level[t];
  }
}
