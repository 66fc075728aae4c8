package dev.recourse.ortools;

/** The solvers within OR-Tools that the MIP engine can use. */
public enum MipSolver {
  /** HiGHS, for linear and mixed-integer programs. It reports policies and bounds as it goes. */
  HIGHS,
  /** SCIP, for mixed-integer programs. */
  SCIP,

  /** GLOP, for linear programs only. */
  GLOP,
  /** CLP, for linear programs only. */
  CLP
}
