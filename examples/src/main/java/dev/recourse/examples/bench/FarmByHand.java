package dev.recourse.examples.bench;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;

/** The farm with ten kinds of weather, expanded by hand in OR-Tools as the textbook writes it. */
final class FarmByHand {
  private static final int WEATHERS = 10;
  private static final int BEET = 2;
  private static final double[] YIELD = {2.5, 3, 20};
  private static final double[] PLANTING = {150, 230, 260};
  private static final double[] FEED = {200, 240, 0};
  private static final double[] SELLING = {170, 150, 36};
  private static final double[] BUYING = {238, 210};

  private final MPSolver solver;
  private final MPObjective profit;
  private final int years;

  private FarmByHand(MPSolver solver, int years) {
    this.solver = solver;
    this.years = years;
    profit = solver.objective();
  }

  /** The most expected profit, from the solver that OR-Tools knows by a name. */
  static double solve(int years, String solverName) {
    return LinearByHand.maximize(
        solverName, solver -> new FarmByHand(solver, years).plant(0, 1, new MPVariable[0]));
  }

  private MPVariable amount(double most, double expectedProfit) {
    MPVariable amount = solver.makeNumVar(0, most, "");
    profit.setCoefficient(amount, expectedProfit);
    return amount;
  }

  private void plant(int year, double probability, MPVariable[] stored) {
    double any = MPSolver.infinity();
    MPConstraint land = solver.makeConstraint(-any, 500);
    MPVariable[] acres = new MPVariable[YIELD.length];
    for (int crop = 0; crop < acres.length; crop++) {
      acres[crop] = amount(any, -probability * PLANTING[crop]);
      land.setCoefficient(acres[crop], 1);
    }
    double weight = probability / WEATHERS;
    for (int k = 0; k < WEATHERS; k++) {
      MPVariable[] kept = new MPVariable[year + 1 < years ? BEET : 0];
      for (int crop = 0; crop < acres.length; crop++) {
        MPConstraint balance = solver.makeConstraint(FEED[crop], any);
        balance.setCoefficient(acres[crop], YIELD[crop] * (0.55 + 0.1 * k));
        balance.setCoefficient(amount(crop == BEET ? 6000 : any, weight * SELLING[crop]), -1);
        if (crop == BEET) {
          balance.setCoefficient(amount(any, weight * 10), -1);
        } else {
          balance.setCoefficient(amount(any, -weight * BUYING[crop]), 1);
        }
        if (crop < stored.length) {
          balance.setCoefficient(stored[crop], 1);
        }
        if (crop < kept.length) {
          kept[crop] = amount(any, -weight * 10);
          balance.setCoefficient(kept[crop], -1);
        }
      }
      if (year + 1 < years) {
        plant(year + 1, weight, kept);
      }
    }
  }
}
