package dev.recourse.examples.solving;

import static dev.recourse.examples.solving.ShopModel.demand;
import static dev.recourse.examples.solving.ShopModel.order;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.runtime.Estimate;
import dev.recourse.runtime.Outcome;
import dev.recourse.runtime.Scenario;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

class SolutionTest {
  private final Solution<Shop> plan = Shop.problem(3).solve();

  @Test
  void scenariosFollowThePolicyAndAddUpToTheObjective() {
    List<Scenario<Shop>> all = plan.scenarios().parallel().toList();
    assertThat(all).hasSize(13);
    assertThat(plan.statistics().scenarios()).isEqualTo(13);
    assertThat(all.stream().mapToDouble(it -> it.probability() * it.model().cost()).sum())
        .isCloseTo(plan.objective(), within(1e-12));
    for (Scenario<Shop> scenario : all) {
      Shop shop = scenario.model();
      assertThat(
              plan.given(demand(1), shop.demand[1]).given(demand(0), shop.demand[0]).get(order(2)))
          .isEqualTo(shop.order[2]);
    }
  }

  @Test
  void aLaterDecisionNamesWhatIsMissing() {
    assertThatThrownBy(() -> plan.get(order(2)))
        .hasMessageContaining("'order[2]' depends on demand[0], demand[1]");
    assertThatThrownBy(() -> plan.given(demand(0), 1).get(order(2)))
        .hasMessageContaining("depends on demand[1].");
    assertThat(plan.decisions()).containsOnlyKeys("order[0]");
    assertThatThrownBy(() -> plan.get(order(3)))
        .hasMessageContaining("runs from order[0] to order[2]");
  }

  @Test
  void givenListsTheValuesThatAreLeft() {
    assertThatThrownBy(() -> plan.given(demand(1), 9))
        .hasMessageContaining("Its values are 1, 2, 3, 4, 5");
    assertThatThrownBy(() -> plan.given(demand(0), 3).given(demand(1), 1))
        .hasMessageContaining("Its values are 2, 4, 5");
    assertThatThrownBy(() -> plan.given(order(0), 3)).hasMessageContaining("use fix");
  }

  @Test
  void aLaterValueTellsOfEarlierOnes() {
    // A second demand of 2 needs a first of 3; a third of 1 follows a second of 1 (9/16) or 2
    // (1/16).
    assertThat(plan.given(demand(1), 2).probability(shop -> shop.demand[0] == 3).value())
        .isEqualTo(1);
    assertThat(plan.given(demand(2), 1).probability(shop -> shop.demand[1] == 2).value())
        .isCloseTo(0.1, within(1e-12));
  }

  @Test
  void aLargeTreeIsSampledAndSaysSo() {
    Solution<Shop> vast = Shop.problem(25).solve();
    Outcome cost = vast.outcome(Shop::cost);
    assertThat(vast.status()).isEqualTo(Status.OPTIMAL);
    assertThat(cost.isExact()).isFalse();
    assertThat(cost.mean()).isCloseTo(vast.objective(), within(5 * cost.standardError()));
    assertThat(vast.scenarios().limit(3)).hasSize(3);
    Estimate estimate = vast.given(demand(2), 1).probability(shop -> shop.demand[1] == 2);
    assertThat(estimate.value()).isCloseTo(0.1, within(5 * estimate.standardError()));
  }

  @Test
  void itsTextSaysWhatToDo() {
    assertThat(plan.toString())
        .contains(
            "OPTIMAL: expected cost()",
            "order[0] = " + plan.get(order(0)),
            "order[2] is",
            "13 scenarios");
  }
}
