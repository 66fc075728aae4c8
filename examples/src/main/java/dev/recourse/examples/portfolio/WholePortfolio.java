package dev.recourse.examples.portfolio;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;

/**
 * The portfolio in whole numbers, from the appendix of Tarim, Manandhar and Walsh, Stochastic
 * Constraint Programming: A Scenario-Based Approach (2006). It needs no MIP engine.
 */
@StochasticModel
public final class WholePortfolio {
  static final int PERIODS = 3;
  static final int START = 100;
  static final int GOAL = 150;

  final Distribution<Growth> outlook = Growth.goodOrPoor();

  @Decision(stage = Stage.EACH, min = 0)
  final int[] stock = new int[PERIODS];

  @Decision(stage = Stage.EACH, min = 0)
  final int[] bonds = new int[PERIODS];

  @Stochastic(stage = Stage.EACH, from = "outlook")
  final Growth[] growth = new Growth[PERIODS];

  /** At the end of each period, once its growth is known. */
  @Decision(stage = Stage.EACH, firstStage = 2, min = 100, max = 200)
  final int[] wealth = new int[PERIODS];

  public static Problem<WholePortfolio> problem() {
    return WholePortfolioModel.of(WholePortfolio::new);
  }

  @Constraint
  boolean allInvested(@Over("stock") int t) {
    return stock[t] + bonds[t] == (t == 0 ? START : wealth[t - 1]);
  }

  @Constraint
  boolean earned(@Over("stock") int t) {
    return wealth[t] <= growth[t].stock() * stock[t] + growth[t].bonds() * bonds[t];
  }

  @Maximize
  @Expected
  public int utility() {
    int end = wealth[PERIODS - 1];
    return end >= GOAL ? end - GOAL : -4 * (GOAL - end);
  }
}
