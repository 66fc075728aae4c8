package dev.recourse.examples.inventory;

import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;

/** Backlog is free, but each period must end without any often enough. */
@StochasticModel
public final class ServiceLevelInventory extends Inventory {
  final double serviceLevel;

  public ServiceLevelInventory(int periods, double serviceLevel) {
    super(periods);
    this.serviceLevel = serviceLevel;
  }

  public static Problem<ServiceLevelInventory> problem(int periods, double serviceLevel) {
    return ServiceLevelInventoryModel.of(() -> new ServiceLevelInventory(periods, serviceLevel));
  }

  @Override
  int backlogCost() {
    return 0;
  }

  @Chance(bound = "serviceLevel")
  public boolean served(@Over("order") int t) {
    return stock(t) >= 0;
  }
}
