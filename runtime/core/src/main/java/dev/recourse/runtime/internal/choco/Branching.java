package dev.recourse.runtime.internal.choco;

import java.util.List;
import java.util.function.BooleanSupplier;

/** Splits the domains of a {@link Store} into parts that do not overlap. */
interface Branching {
  /**
   * One part.
   *
   * @param leastCost no solution in it costs less
   * @param entry narrows the store to it, propagates, and says whether a solution may be left
   */
  record Part(double leastCost, BooleanSupplier entry) {}

  /** The parts that may hold a solution, the most promising first. */
  List<Part> split(int firstOpen);
}
