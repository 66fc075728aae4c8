package dev.recourse.runtime;

/** What a solve established. */
public enum Status {
  /**
   * There is a policy, and it is proven that none is better. With no objective, any policy is
   * optimal.
   */
  OPTIMAL,
  /** There is a policy, and a better one may exist. */
  FEASIBLE,
  /** It is proven that no policy meets the constraints. */
  INFEASIBLE,
  /** It is proven that the objective can be improved without end. */
  UNBOUNDED,
  /** The solve stopped before it had a policy or a proof. */
  UNKNOWN
}
