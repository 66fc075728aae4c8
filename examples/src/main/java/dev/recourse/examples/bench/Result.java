package dev.recourse.examples.bench;

import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What one run established: the optimum lies between two numbers, which may be infinite.
 *
 * @param timed the part of the run that counts, or null for all of it
 */
record Result(double lo, double hi, boolean proven, @Nullable Duration timed) {
  private static final double AGREEMENT = 1e-6;

  static final Result NOTHING = between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);

  /** Work with no objective, that was finished. */
  static final Result DONE = between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, true);

  static Result between(double a, double b, boolean proven) {
    return new Result(Math.min(a, b), Math.max(a, b), proven, null);
  }

  static Result exactly(double optimum) {
    return between(optimum, optimum, true);
  }

  static Result of(Solution<?> solution) {
    return solution.hasPolicy()
        ? between(solution.objective(), solution.bound(), solution.status() == Status.OPTIMAL)
        : NOTHING;
  }

  /** Whether both can be right about one problem. */
  boolean agreesWith(Result other) {
    double from = Math.max(lo, other.lo);
    double to = Math.min(hi, other.hi);
    return from <= to || from - to <= AGREEMENT * Math.max(1, Math.abs(to));
  }
}
