package dev.recourse.ortools.internal.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A mixed-integer linear program to minimise, in the arrays that solvers take. None of them may be
 * changed.
 *
 * @param offset the constant term of the cost
 */
public record LinearProgram(Columns columns, Rows rows, double[] costs, double offset) {
  /** The unknowns. The owner of each is its decision, or else the method that it serves. */
  public record Columns(double[] min, double[] max, BitSet integers, List<String> owners) {}

  /**
   * The terms of row {@code r} run from {@code starts[r]} up to {@code starts[r + 1]}.
   *
   * @param owners for each row, the method that it comes from
   */
  public record Rows(
      double[] min,
      double[] max,
      int[] starts,
      int[] columns,
      double[] coefficients,
      List<String> owners) {}

  public int columnCount() {
    return costs.length;
  }

  public int rowCount() {
    return rows.min.length;
  }

  public boolean hasIntegers() {
    return !columns.integers.isEmpty();
  }

  public LinearProgram withCosts(double[] others) {
    return new LinearProgram(columns, rows, others, 0);
  }

  /** The same with other bounds on one column. */
  public LinearProgram withRange(int column, double from, double to) {
    double[] min = columns.min.clone();
    double[] max = columns.max.clone();
    min[column] = from;
    max[column] = to;
    return new LinearProgram(
        new Columns(min, max, columns.integers, columns.owners), rows, costs, offset);
  }

  /** The linear program that is left once the integers are those nearest to a solution's. */
  public LinearProgram withIntegersAt(double[] values) {
    double[] min = columns.min.clone();
    double[] max = columns.max.clone();
    columns.integers.stream()
        .forEach(column -> min[column] = max[column] = Math.rint(values[column]));
    return new LinearProgram(
        new Columns(min, max, new BitSet(), columns.owners), rows, costs, offset);
  }

  /** The directions in which a solution can move without end, cut off at a step of 1. */
  public LinearProgram rays() {
    return new LinearProgram(
        new Columns(recede(columns.min, -1), recede(columns.max, 1), new BitSet(), columns.owners),
        new Rows(
            recede(rows.min, Double.NEGATIVE_INFINITY),
            recede(rows.max, Double.POSITIVE_INFINITY),
            rows.starts,
            rows.columns,
            rows.coefficients,
            rows.owners),
        costs,
        0);
  }

  private static double[] recede(double[] bounds, double open) {
    return Arrays.stream(bounds).map(bound -> Double.isFinite(bound) ? 0 : open).toArray();
  }
}
