package dev.recourse.examples.portfolio;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Constraints;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * In each period all wealth is split between stock and bonds. To end short of the goal hurts four
 * times as much as to end above it helps.
 */
@StochasticModel
public final class Portfolio {
  final double start;
  final double goal;
  final List<Distribution<Growth>> outlook;

  @Decision(stage = Stage.EACH, min = 0)
  final double[] stock;

  @Decision(stage = Stage.EACH, min = 0)
  final double[] bonds;

  @Stochastic(stage = Stage.EACH, from = "outlookFor")
  final Growth[] growth;

  Portfolio(double start, double goal, List<Distribution<Growth>> outlook) {
    this.start = start;
    this.goal = goal;
    this.outlook = outlook;
    stock = new double[outlook.size()];
    bonds = new double[outlook.size()];
    growth = new Growth[outlook.size()];
  }

  /** Three periods, from Birge and Louveaux, Introduction to Stochastic Programming. */
  public static Problem<Portfolio> textbook() {
    return problem(55, 80, Collections.nCopies(3, Growth.goodOrPoor()));
  }

  /** Four periods and 240 scenarios. The data is ours. */
  public static Problem<Portfolio> small() {
    return problem(100, 130, IntStream.of(5, 4, 4, 3).mapToObj(Growth::inStates).toList());
  }

  /** Eight periods and 5,760 scenarios. The data is ours. */
  public static Problem<Portfolio> large() {
    return problem(
        100, 170, IntStream.of(5, 4, 4, 3, 3, 2, 2, 2).mapToObj(Growth::inStates).toList());
  }

  public static Problem<Portfolio> problem(
      double start, double goal, List<Distribution<Growth>> outlook) {
    return PortfolioModel.of(() -> new Portfolio(start, goal, outlook));
  }

  Distribution<Growth> outlookFor(int t) {
    return outlook.get(t);
  }

  /** The wealth after a number of periods. */
  double wealth(int t) {
    return t == 0
        ? start
        : growth[t - 1].stock() * stock[t - 1] + growth[t - 1].bonds() * bonds[t - 1];
  }

  @Constraint
  boolean allInvested(@Over("stock") int t) {
    return Constraints.near(stock[t] + bonds[t], wealth(t));
  }

  @Maximize
  @Expected
  public double utility() {
    double end = wealth(stock.length);
    return Math.max(end - goal, 0) - 4 * Math.max(goal - end, 0);
  }
}
