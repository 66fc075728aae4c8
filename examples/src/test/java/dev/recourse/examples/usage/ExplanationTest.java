package dev.recourse.examples.usage;

import static dev.recourse.junit.RecourseAssertions.assertInfeasible;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Robust;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Explanation;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExplanationTest {
  /** Only a constraint bounds the orders, so leaving it out leaves them unbounded. */
  @StochasticModel
  static class Depot {
    final int[] capacity;
    final double service;

    @Decision(stage = Stage.EACH, min = 0)
    int[] order;

    @Stochastic(
        stage = Stage.EACH,
        values = {4, 6, 9},
        weights = {5, 3, 2})
    int[] demand;

    Depot(double service, int... capacity) {
      this.service = service;
      this.capacity = capacity;
      order = new int[capacity.length];
      demand = new int[capacity.length];
    }

    int stock(int t) {
      return (t == 0 ? 0 : stock(t - 1)) + order[t] - demand[t];
    }

    @Constraint
    boolean withinCapacity(@Over("order") int t) {
      return order[t] <= capacity[t];
    }

    @Chance(bound = "service")
    boolean served(@Over("order") int t) {
      return stock(t) >= 0;
    }
  }

  @StochasticModel
  static class Guess {
    @Decision(stage = 1, min = 0, max = 9)
    int guess;

    @Stochastic(uniform = {1, 3})
    int noise;

    @Stochastic(
        values = {2, 5, 7},
        weights = {1, 3, 2})
    int secret;

    @Constraint
    boolean right() {
      return guess == secret;
    }
  }

  @StochasticModel
  static class Steady {
    @Stochastic(values = {2, 5})
    int demand;

    @Robust(within = 2)
    @Decision(stage = 2, min = 0, max = 9)
    int made;

    @Constraint
    boolean exact() {
      return made == demand;
    }
  }

  @StochasticModel
  static class Trade {
    @Decision(stage = 1, min = 0, max = 10)
    double bought;

    @Decision(stage = 2, min = 0)
    double sold;

    @Stochastic(values = {2, 3})
    int price;

    @Maximize
    @Expected
    double profit() {
      return price * sold - bought;
    }
  }

  @StochasticModel
  static class Penalty {
    @Decision(stage = 1, min = 0, max = 5)
    int made;

    @Stochastic(values = {2, 4})
    int demand;

    @Constraint
    boolean small() {
      return made <= 3;
    }

    @Minimize
    @Expected
    double cost() {
      return made < demand ? Double.POSITIVE_INFINITY : made;
    }
  }

  private static Solution<Depot> depot(double service, int... capacity) {
    return ExplanationTest_DepotModel.of(() -> new Depot(service, capacity)).solve();
  }

  @Test
  void namesAFewConstraintsAndTheScenario() {
    Solution<Depot> solution = depot(1, 10, 7, 30, 30, 30);
    assertThat(solution.toString()).startsWith("INFEASIBLE").contains("explain()");
    Explanation why = solution.explain();
    assertThat(why.conflict())
        .containsExactly("withinCapacity(0)", "withinCapacity(1)", "served(1)");
    assertThat(why.isMinimal()).isTrue();
    assertThat(why.scenarios()).containsExactly(Map.of("demand[0]", 9, "demand[1]", 9));
  }

  @Test
  void givesTheBestProbabilityThatCanBeReached() {
    Explanation why = depot(0.9, 8, 30, 30).explain();
    assertThat(why.conflict()).containsExactly("withinCapacity(0)", "served(0)");
    assertThat(why.shortfalls())
        .containsExactly(new Explanation.Shortfall("served(0)", 0.9, 0.8, true));
    assertThat(why.toString()).contains("can be reached for served(0) is 0.8", "demand[0] = 9");
    assertThat(depot(0.8, 8, 30, 30).hasPolicy()).isTrue();
  }

  @Test
  void showsTheScenariosThatADecisionCannotTellApart() {
    Explanation why = ExplanationTest_GuessModel.of(Guess::new).solve().explain();
    assertThat(why.conflict()).containsExactly("right()");
    assertThat(why.scenarios()).containsExactly(Map.of("secret", 5), Map.of("secret", 7));
  }

  @Test
  void blamesARobustDecision() {
    Explanation why = ExplanationTest_SteadyModel.of(Steady::new).solve().explain();
    assertThat(why.conflict()).containsExactly("made", "exact()");
    assertThat(why.toString()).contains("at most 2 apart", "demand = 2", "demand = 5");
  }

  @Test
  void anInfiniteCostIsPartOfTheConflict() {
    Problem<Penalty> problem = ExplanationTest_PenaltyModel.of(Penalty::new);
    Explanation why = problem.solve().explain();

    assertThat(why.conflict()).containsExactly("small()", "cost()");
    assertThat(why.toString()).contains("cost(), which must be finite", "demand = 4");
    assertInfeasible(problem);
  }

  @Test
  void namesADecisionToBound() {
    Solution<Trade> solution = ExplanationTest_TradeModel.of(Trade::new).solve();
    assertThat(solution.explain().unboundedDecision()).contains("sold");
    assertThat(solution.toString()).startsWith("UNBOUNDED").contains("'sold'");
  }

  @Test
  void aPolicyNeedsNoExplanation() {
    assertThatThrownBy(depot(0.5, 9)::explain)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("OPTIMAL");
  }
}
