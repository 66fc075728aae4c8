package dev.recourse.ortools.internal.backend;

import org.jspecify.annotations.Nullable;

/**
 * What a solver says of a program, or has found so far.
 *
 * @param values by column, the best solution, if there is one
 * @param bound no solution costs less than this
 * @param work simplex iterations for a linear program, and search nodes for any other
 */
public record Answer(Ending ending, double @Nullable [] values, double bound, long work) {
  /** Why the solver returned. */
  public enum Ending {
    OPTIMAL,
    /** Infeasible or unbounded: solvers do not reliably say which. */
    NO_OPTIMUM,
    STOPPED,
    /** It gave up, as on numbers that it cannot handle. */
    FAILED
  }

  static final Answer FAILURE = new Answer(Ending.FAILED, null, Double.NEGATIVE_INFINITY, 0);
  static final Answer NOTHING = new Answer(Ending.STOPPED, null, Double.NEGATIVE_INFINITY, 0);
}
