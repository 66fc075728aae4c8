package dev.recourse.examples.inventory;

import static dev.recourse.examples.inventory.InventoryModel.demand;
import static dev.recourse.examples.inventory.InventoryModel.order;
import static dev.recourse.junit.RecourseAssertions.assertAlways;
import static dev.recourse.junit.RecourseAssertions.assertDecision;
import static dev.recourse.junit.RecourseAssertions.assertOptimal;
import static dev.recourse.junit.RecourseAssertions.assertProbabilityAtLeast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.examples.Run;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.Solution;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values come from dynamic programs that share nothing with this project. */
class InventoryTest {
  private static final double DELTA = 1e-6;
  private static final Duration UNHURRIED = Duration.ofMinutes(10);

  @Test
  void costIsPlainJava() {
    Inventory inventory = new Inventory(2);
    inventory.order = new int[] {20, 0};
    inventory.demand = new int[] {8, 15};
    assertThat(inventory.cost()).isEqualTo(50 + 2 * 20 + 12 + 5 * 3);
  }

  @ParameterizedTest
  @CsvSource({"1, 56", "2, 134.86", "3, 226.28", "4, 280.06", "5, 351.60892", "20, 1405.647117"})
  void findsTheLeastExpectedCost(int periods, double cost) {
    assertOptimal(Inventory.problem(periods).timeLimit(UNHURRIED).solve(), cost, DELTA);
  }

  /** The memory would not hold every stock that it can reach. */
  @Test
  void provesALongHorizonWithoutVisitingHopelessStocks() {
    int periods = 150;
    int reach = 200;
    IntToDoubleFunction later = stock -> 0;
    for (int t = periods - 1; t >= 0; t--) {
      Distribution<Integer> law = Inventory.forecast(t);
      IntToDoubleFunction next = later;
      double[] costs = new double[2 * reach + 1];
      Arrays.fill(costs, 1e12);
      for (int level = -reach; level <= reach; level++) {
        int held = level;
        double rest =
            mean(
                law,
                sold -> Math.max(held - sold, 5 * (sold - held)) + next.applyAsDouble(held - sold));
        for (int order = 0; order <= 40 && level - order >= -reach; order++) {
          int at = level - order + reach;
          costs[at] = Math.min(costs[at], 2 * order + 50 * Math.min(1, order) + rest);
        }
      }
      later = stock -> stock < -reach ? 1e12 : costs[stock + reach];
    }
    Solution<Inventory> plan =
        Inventory.problem(periods).memoryLimit(16_000_000).timeLimit(UNHURRIED).solve();
    assertOptimal(plan, later.applyAsDouble(0), DELTA);
  }

  @Test
  void ordersOnceForTheFirstTwoPeriods() {
    Solution<Inventory> plan = Inventory.problem(5).solve();
    assertDecision(plan, order(0), 33);
    assertDecision(plan.given(demand(0), 14), order(1), 0);
    assertAlways(plan, inventory -> inventory.order[1] == 0);
  }

  @Test
  void fixedLevelsForceAnOrderInEveryPeriod() {
    Solution<FixedLevelInventory> plan = FixedLevelInventory.of(5).timeLimit(UNHURRIED).solve();
    assertOptimal(plan, 439.70, DELTA);
    assertAlways(plan, inventory -> Arrays.equals(inventory.level, new int[] {14, 21, 23, 20, 18}));
  }

  @Test
  void levelsAloneLetAPeriodSkipItsOrder() {
    // By level, the least cost so far. A level's order depends only on the level and the demand
    // before it.
    Map<Integer, Double> costs = Map.of(0, 0.0);
    for (int t = 0; t < 5; t++) {
      Distribution<Integer> before = t == 0 ? Distribution.certain(0) : Inventory.forecast(t - 1);
      Map<Integer, Double> next = new HashMap<>();
      for (var previous : costs.entrySet()) {
        for (int level = -100; level <= 200; level++) {
          int rise = level - previous.getKey();
          int stock = level;
          double ordering =
              mean(
                  before,
                  sold ->
                      (rise + sold < 0 || rise + sold > 40)
                          ? 1e9
                          : 2 * (rise + sold) + 50 * Math.min(1, rise + sold));
          double holding =
              mean(Inventory.forecast(t), sold -> Math.max(stock - sold, 5 * (sold - stock)));
          next.merge(level, previous.getValue() + ordering + holding, Math::min);
        }
      }
      costs = next;
    }
    assertThat(Collections.min(costs.values())).isCloseTo(421.5, within(DELTA));
    assertOptimal(FixedStockInventory.of(5).timeLimit(UNHURRIED).solve(), 421.5, DELTA);
  }

  private static double mean(Distribution<Integer> law, IntToDoubleFunction value) {
    return law.values().stream()
        .mapToDouble(each -> law.probability(each) * value.applyAsDouble(each))
        .sum();
  }

  @Test
  void findsThePapersPolicyForMeanDeviation() {
    Solution<Inventory> plan =
        Inventory.problem(5).objective(Measure.meanDeviation(1)).timeLimit(UNHURRIED).solve();
    assertOptimal(plan, 373.179495, DELTA);
    assertDecision(plan, order(0), 35);
    assertThat(plan.outcome(Inventory::cost).mean()).isCloseTo(353.05536, within(DELTA));
  }

  /** Each range runs from an independent Lagrangian bound to the best policy found with it. */
  @ParameterizedTest
  @CsvSource({"4, 288.83, 302.0814", "5, 360.66, 390.9813"})
  void provesALongerServiceLevel(int periods, double bound, double known) {
    Solution<ServiceLevelInventory> plan =
        ServiceLevelInventory.problem(periods, 0.9).timeLimit(UNHURRIED).solve();
    assertOptimal(plan);
    assertThat(plan.objective()).isBetween(bound, known);
  }

  @Test
  void fixedCyclesOrderTwice() {
    Solution<FixedCycleInventory> plan = FixedCycleInventory.of(5).timeLimit(UNHURRIED).solve();
    assertOptimal(plan, 364.16, DELTA);
    assertAlways(plan, inventory -> Arrays.equals(inventory.level, new int[] {39, 0, 41, 0, 0}));
  }

  @Test
  void fixedOrdersCostLittleMore() {
    Solution<Inventory> plan = Inventory.fixedOrders(5).timeLimit(UNHURRIED).solve();
    assertOptimal(plan, 352.156, DELTA);
    assertAlways(plan, inventory -> Arrays.equals(inventory.order, new int[] {33, 0, 40, 0, 0}));
  }

  @ParameterizedTest
  @CsvSource({"1, 80.8", "2, 145.5", "3, 231.59"})
  void meetsAServiceLevel(int periods, double cost) {
    Solution<ServiceLevelInventory> plan =
        ServiceLevelInventory.problem(periods, 0.9).timeLimit(UNHURRIED).solve();
    assertOptimal(plan, cost, DELTA);
    assertProbabilityAtLeast(plan, inventory -> inventory.served(periods - 1), 0.9);
  }

  @Test
  void printsTheFirstOrderThePolicyAndTheSpread() {
    Run run = Run.of("inventory");
    assertThat(run.exitCode()).isZero();
    assertThat(run.out())
        .contains(
            "OPTIMAL",
            "351.60892",
            "period 1: order 33, up to a level of 33",
            "period 2: no order",
            "Spread of cost");
  }

  /** Over one period, ordering nothing costs 5 times the demand: a mean of 56, give or take 8.8. */
  @Test
  void weighsRiskWhenAsked() {
    assertThat(Run.of("inventory", "--periods", "1", "--mean-deviation", "1").out())
        .contains("OPTIMAL", "= 64.8");
  }
}
