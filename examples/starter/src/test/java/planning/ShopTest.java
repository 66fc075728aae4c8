package planning;

import static dev.recourse.junit.RecourseAssertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static planning.ShopModel.order;

import dev.recourse.junit.ScenarioSource;
import dev.recourse.runtime.*;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class ShopTest {
  static final Problem<Shop> PROBLEM = ShopModel.of(() -> new Shop(Shop.FORECAST));
  static final Solution<Shop> PLAN = PROBLEM.solve();

  @Test
  void costNeedsNoSolver() {
    Shop shop = new Shop(Shop.FORECAST);
    shop.order = new int[] {30, 0, 0};
    shop.demand = new int[] {8, 10, 12};
    assertEquals(20 + 2 * 30 + 0.5 * (22 + 12), shop.cost());
  }

  @Test
  void thePlanIsProvenAndServesTheLastWeek() {
    assertOptimal(PLAN);
    assertProbabilityAtLeast(PLAN, shop -> shop.served(2), 0.9);
  }

  @Test
  void theFirstOrderMustCoverTheUsualDemand() {
    assertInfeasible(PROBLEM.fix(order(0), 11));
    assertFeasible(PROBLEM.fix(order(0), 12));
  }

  @ParameterizedTest
  @ScenarioSource("PLAN")
  void noScenarioBreaksTheBudget(Shop shop) {
    assertTrue(shop.cost() <= 200, "cost " + shop.cost());
  }
}
