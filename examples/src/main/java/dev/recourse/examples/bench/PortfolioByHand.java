package dev.recourse.examples.bench;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;

/** The portfolio of 5,760 scenarios, expanded by hand in OR-Tools as the textbook writes it. */
final class PortfolioByHand {
  private static final int[] STATES = {5, 4, 4, 3, 3, 2, 2, 2};
  private static final double START = 100;
  private static final double GOAL = 170;

  private PortfolioByHand() {}

  /** The most expected utility, from the solver that OR-Tools knows by a name. */
  static double solve(String solverName) {
    return LinearByHand.maximize(
        solverName, solver -> invest(solver, 0, 1, solver.makeConstraint(START, START)));
  }

  /** Adds a node's investments to the row that makes them equal its wealth, and the nodes below. */
  private static void invest(MPSolver solver, int period, double probability, MPConstraint budget) {
    MPVariable stock = amount(solver, budget, 1);
    MPVariable bonds = amount(solver, budget, 1);
    int states = STATES[period];
    double weight = probability / states;
    boolean last = period + 1 == STATES.length;
    for (int k = 0; k < states; k++) {
      MPConstraint next = solver.makeConstraint(last ? -GOAL : 0, last ? -GOAL : 0);
      next.setCoefficient(stock, -(0.90 + 0.40 * k / (states - 1)));
      next.setCoefficient(bonds, -(1.07 - 0.04 * k / (states - 1)));
      if (last) {
        solver.objective().setCoefficient(amount(solver, next, 1), weight);
        solver.objective().setCoefficient(amount(solver, next, -1), -4 * weight);
      } else {
        invest(solver, period + 1, weight, next);
      }
    }
  }

  private static MPVariable amount(MPSolver solver, MPConstraint row, double coefficient) {
    MPVariable amount = solver.makeNumVar(0, MPSolver.infinity(), "");
    row.setCoefficient(amount, coefficient);
    return amount;
  }
}
