package dev.recourse.ortools.internal.engine;

import dev.recourse.ortools.internal.linear.LinearProgram;
import java.util.Arrays;

/**
 * A program whose costs are scaled well clear of a solver's tolerances, which are absolute. The
 * constant term is left out, so that it swallows no small differences.
 */
record Scaled(LinearProgram program, double factor, double offset) {
  private static final int USUAL_EXPONENT = 12;
  private static final int GREATEST_EXPONENT = 30;

  static Scaled of(LinearProgram original) {
    double largest = 0;
    for (double cost : original.costs()) {
      largest = Math.max(largest, Math.abs(cost));
    }
    int exponent = Math.max(Math.getExponent(largest), -1000);
    int wanted = Math.min(Math.max(exponent, USUAL_EXPONENT), GREATEST_EXPONENT);
    double factor = largest == 0 ? 1 : Math.scalb(1.0, wanted - exponent);
    double[] costs = new double[original.columnCount()];
    Arrays.setAll(costs, column -> factor * original.costs()[column]);
    return new Scaled(original.withCosts(costs), factor, original.offset());
  }

  /** A cost of the scaled program, in the model's own units. */
  double cost(double scaled) {
    return scaled / factor + offset;
  }
}
