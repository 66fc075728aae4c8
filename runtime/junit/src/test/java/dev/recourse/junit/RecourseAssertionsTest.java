package dev.recourse.junit;

import static dev.recourse.junit.KioskModel.demand;
import static dev.recourse.junit.KioskModel.order;
import static dev.recourse.junit.RecourseAssertions.assertAlways;
import static dev.recourse.junit.RecourseAssertions.assertDecision;
import static dev.recourse.junit.RecourseAssertions.assertFeasible;
import static dev.recourse.junit.RecourseAssertions.assertInfeasible;
import static dev.recourse.junit.RecourseAssertions.assertObjective;
import static dev.recourse.junit.RecourseAssertions.assertOptimal;
import static dev.recourse.junit.RecourseAssertions.assertProbability;
import static dev.recourse.junit.RecourseAssertions.assertProbabilityAtLeast;
import static dev.recourse.junit.RecourseAssertions.assertProbabilityAtMost;
import static dev.recourse.junit.RecourseAssertions.assertStatus;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.opentest4j.AssertionFailedError;

class RecourseAssertionsTest {
  private static final Problem<Kiosk> PROBLEM = Kiosk.problem(2);
  private static final Solution<Kiosk> PLAN = PROBLEM.solve();

  private static void fails(Runnable assertion, String... saying) {
    assertThatThrownBy(assertion::run)
        .isInstanceOf(AssertionFailedError.class)
        .hasMessageContainingAll(saying);
  }

  @Test
  void statusAndObjective() {
    assertOptimal(PLAN, 1.8, 1e-9);
    fails(() -> assertObjective(PLAN, 2, 0.1), "to be 2 within 0.1, but it is 1.8");
    fails(() -> assertStatus(PLAN, Status.INFEASIBLE), "INFEASIBLE, but it is OPTIMAL");
    fails(
        () -> assertObjective(PROBLEM.fix(order(0), 2).solve(), 2, 0),
        "Expected a policy",
        "served(0)");
  }

  @Test
  void decisions() {
    assertDecision(PLAN, order(0), 3);
    assertDecision(PLAN.given(demand(0), 2), order(1), 2);
    fails(() -> assertDecision(PLAN, order(0), 4), "Expected order[0] to be 4, but it is 3");
  }

  @Test
  void aBrokenPropertyShowsItsLikeliestScenario() {
    assertAlways(PLAN, kiosk -> kiosk.stock(1) >= 0);
    assertAlways(PLAN.given(demand(1), 1), kiosk -> kiosk.stock(1) > 0);
    fails(
        () -> assertAlways(PLAN, kiosk -> kiosk.stock(1) > 0),
        "fails with probability 0.3",
        "demand[0] = 2, demand[1] = 3",
        "order[0] = 3, order[1] = 2",
        "probability 0.15");
    fails(
        () -> assertAlways(PLAN, kiosk -> 6 / kiosk.stock(0) > 0),
        "ArithmeticException",
        "demand[0] = 3");
  }

  @Test
  void probabilities() {
    assertProbability(PLAN, kiosk -> kiosk.stock(0) > 0, 0.7, 0);
    assertProbabilityAtLeast(PLAN, kiosk -> kiosk.stock(0) > 0, 0.7);
    assertProbabilityAtMost(PLAN, kiosk -> kiosk.stock(0) < 0, 0);
    fails(
        () -> assertProbabilityAtLeast(PLAN, kiosk -> kiosk.stock(0) > 0, 0.71),
        "but it is 0.7",
        "demand[0] = 3");
    fails(
        () -> assertProbabilityAtMost(PLAN, kiosk -> kiosk.stock(0) > 1, 0.1),
        "but it is 0.2",
        "demand[0] = 1");
    assertThatThrownBy(() -> assertProbabilityAtLeast(PLAN, kiosk -> true, 95))
        .hasMessageContaining("0.95 for 95%");
  }

  @Test
  void aSampledProbabilityIsAllowedItsError() {
    Solution<Kiosk> plan = Kiosk.problem(20).solve();
    assertProbability(plan, kiosk -> kiosk.stock(19) > 0, 0.7, 0);
    fails(
        () -> assertProbabilityAtLeast(plan, kiosk -> kiosk.stock(19) > 0, 0.75),
        "sampled",
        "demand[19] = 3");
  }

  @Test
  void firstStagePlans() {
    assertFeasible(PROBLEM.fix(order(0), 4));
    assertInfeasible(PROBLEM.fix(order(0), 2));
    fails(
        () -> assertFeasible(PROBLEM.fix(order(0), 2)),
        "order[0], which is fixed at 2",
        "served(0)",
        "demand[0] = 3");
    fails(() -> assertInfeasible(PROBLEM.fix(order(0), 4)), "order[0] = 4");
    fails(() -> assertInfeasible(PROBLEM.timeLimit(Duration.ZERO)), "UNKNOWN");
  }

  @Test
  void aPlanOutsideTheBoundsIsInfeasible() {
    assertInfeasible(PROBLEM.fix(order(0), 6));
    fails(() -> assertFeasible(PROBLEM.fix(order(0), 6)), "'order[0]'", "allows 0 to 5");
    assertThatThrownBy(() -> assertInfeasible(PROBLEM.fix(order(0), 6).fix(order(9), 1)))
        .isInstanceOf(ModelException.class);
    assertThatThrownBy(() -> assertInfeasible(PROBLEM.fix(order(0), 6).fix(order(0), 4)))
        .isInstanceOf(ModelException.class);
  }
}
