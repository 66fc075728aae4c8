package dev.recourse.examples.qbf;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;
import java.util.Arrays;

/**
 * "There is an x1 such that for all x2 there is an x3 such that ... every clause holds." We decide
 * the odd variables and chance sets the even ones, so the formula is true just if there is a
 * policy.
 */
@StochasticModel
public final class QuantifiedFormula {
  /** In a clause, 3 stands for x3, and -3 for not x3. */
  final int[][] clauses;

  @Decision(stage = Stage.EACH)
  public boolean[] exists;

  @Stochastic(stage = Stage.EACH)
  public boolean[] forAll;

  public QuantifiedFormula(int[][] clauses) {
    this.clauses = clauses;
    int variables =
        Arrays.stream(clauses).flatMapToInt(Arrays::stream).map(Math::abs).max().orElse(1);
    exists = new boolean[(variables + 1) / 2];
    forAll = new boolean[variables / 2];
  }

  public static Problem<QuantifiedFormula> problem(int[][] clauses) {
    return QuantifiedFormulaModel.of(() -> new QuantifiedFormula(clauses));
  }

  boolean holds(int literal) {
    int position = Math.abs(literal) - 1;
    boolean value = position % 2 == 0 ? exists[position / 2] : forAll[position / 2];
    return literal > 0 ? value : !value;
  }

  @Constraint
  boolean satisfied(@Over("clauses") int c) {
    return Arrays.stream(clauses[c]).anyMatch(this::holds);
  }
}
