package dev.recourse.examples.analysis;

import static dev.recourse.examples.analysis.ReductionTest.scenarios;
import static dev.recourse.examples.inventory.InventoryModel.demand;
import static dev.recourse.examples.inventory.InventoryModel.order;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.examples.Run;
import dev.recourse.examples.inventory.Inventory;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.ScenarioSet;
import dev.recourse.runtime.Solution;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScenarioSetTest {
  private static final ScenarioSet HISTORY =
      ScenarioSet.builder(demand(1), demand(0))
          .add(20, 30)
          .add(new int[] {20, 30})
          .add(0, 30)
          .addWeighted(5, 35, 5)
          .addWeighted(0, 1, 1)
          .build();

  private final Problem<Inventory> problem = Inventory.problem(2).scenarios(HISTORY);

  @Test
  void equalHistoriesShareTheirDecisions() {
    Solution<Inventory> plan = problem.solve();

    assertThat(scenarios(problem))
        .isEqualTo(Map.of(List.of(30, 20), 0.25, List.of(30, 0), 0.125, List.of(5, 35), 0.625));
    assertThat(plan.given(demand(0), 30).outcome(m -> m.order[1]).values()).hasSize(1);
    assertThat(plan.objective())
        .isCloseTo(problem.engine(Engine.EXPANDED).solve().objective(), within(1e-9));
    assertThat(plan.warnings())
        .singleElement()
        .asString()
        .contains("with probability 0.63", "'order[1]'");
  }

  @Test
  void fixKeepsTheScenariosThatHaveTheValue() {
    assertThat(scenarios(problem.fix(demand(1), 20))).isEqualTo(Map.of(List.of(30, 20), 1.0));
    assertThat(scenarios(Inventory.problem(2).fix(demand(0), 30).scenarios(HISTORY))).hasSize(2);
    assertThatThrownBy(() -> problem.fix(demand(0), 1).solve())
        .hasMessageContainingAll("'demand[0]' is fixed at 1", "'5', '30'");
  }

  @Test
  void aVariableThatIsLeftOutMustBeCertain() {
    Problem<Inventory> longer = Inventory.problem(3).scenarios(HISTORY);

    assertThatThrownBy(longer::solve).hasMessageContainingAll("no values for 'demand[2]'", "fix");
    assertThat(scenarios(longer.fix(demand(2), 7))).hasSize(3).containsKey(List.of(5, 35, 7));
  }

  @Test
  void refusesBadScenarios() {
    assertThatThrownBy(() -> ScenarioSet.builder(demand(0)).add(1, 2))
        .hasMessageContaining("Scenario 1 has 2 values for 1");
    assertThatThrownBy(() -> ScenarioSet.builder(demand(0)).addWeighted(-1, 2))
        .hasMessageContaining("weight -1");
    assertThatThrownBy(() -> ScenarioSet.builder(demand(0)).build())
        .hasMessageContaining("positive weight");
    assertThatThrownBy(
            () ->
                Inventory.problem(1)
                    .scenarios(ScenarioSet.builder(demand(0)).add(1).add(2.5).build())
                    .solve())
        .hasMessageContainingAll("Scenario 2", "2.5 is no int");
    assertThatThrownBy(
            () ->
                Inventory.problem(1)
                    .scenarios(ScenarioSet.builder(order(0)).add(1).build())
                    .solve())
        .hasMessageContaining("'order[0]' is a decision");
  }

  @Test
  void theExamplePlansFromItsFile() {
    Run run = Run.of("inventory", "--quiet", "--scenarios", "data/inventory-demand.csv");

    assertThat(run.out()).contains("OPTIMAL", "Solved 12 scenarios").doesNotContain("Warning");
  }
}
