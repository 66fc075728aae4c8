package dev.recourse.examples.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.examples.inventory.Inventory;
import dev.recourse.examples.inventory.InventoryModel;
import dev.recourse.examples.inventory.ServiceLevelInventory;
import dev.recourse.examples.portfolio.Portfolio;
import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Reduction;
import dev.recourse.runtime.analysis.OutOfSample;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OutOfSampleTest {
  private static final int INTERVALS = 60;

  @ParameterizedTest
  @EnumSource(Direction.class)
  void theIntervalCoversTheTrueGap(Direction direction) {
    double gap = Newsvendor.cost(5) - Newsvendor.cost(12);
    List<OutOfSample> estimates =
        IntStream.range(0, INTERVALS)
            .mapToObj(
                seed ->
                    OutOfSample.of(
                        Newsvendor.problem(direction).seed(seed),
                        Map.of("bought", 5),
                        Reduction.sample(60),
                        5))
            .toList();

    // A right 90% interval misses 12 of 60 about once in 70 tries, and one that is far too wide
    // never misses at 50%.
    assertThat(estimates.stream().filter(it -> it.gapAtMost(0.9) < gap).count()).isLessThan(12);
    assertThat(estimates.stream().filter(it -> it.gapAtMost(0.5) < gap).count()).isGreaterThan(10);
    assertThat(estimates.stream().mapToDouble(it -> it.value().value()).average().orElseThrow())
        .isCloseTo((direction == Direction.MINIMIZE ? 1 : -1) * Newsvendor.cost(5), within(1.0));
  }

  /**
   * Many children make the later orders and the trees' optima nearly right, so nothing is slack.
   */
  @ParameterizedTest
  @EnumSource(Direction.class)
  void theIntervalCoversTheTrueGapOfThreeStages(Direction direction) {
    Problem<Restock> problem = Restock.problem(direction);
    double gap =
        Restock.cost(1)
            - IntStream.rangeClosed(0, Restock.MOST).mapToDouble(Restock::cost).min().orElseThrow();
    List<OutOfSample> estimates =
        IntStream.range(0, 40)
            .mapToObj(
                seed ->
                    OutOfSample.of(
                        problem.seed(seed), Map.of("order[0]", 1), Reduction.branching(60), 5))
            .toList();

    assertThat(estimates.stream().filter(it -> it.gapAtMost(0.9) < gap).count()).isLessThan(10);
    assertThat(estimates.stream().filter(it -> it.gapAtMost(0.5) < gap).count()).isGreaterThan(5);
    assertThat(estimates.stream().mapToDouble(it -> it.value().value()).average().orElseThrow())
        .isCloseTo((direction == Direction.MINIMIZE ? 1 : -1) * Restock.cost(1), within(0.2));
  }

  @Test
  void laterStagesDoNotSeeTheTreeThatJudgesThem() {
    Problem<Inventory> problem = Inventory.problem(2);
    double optimum = problem.solve().objective();
    double value = problem.fix(InventoryModel.order(0), 12).solve().objective();

    // With one child a node, a second order that was fitted to the tree would know its demand.
    OutOfSample estimate =
        OutOfSample.of(problem, Map.of("order[0]", 12), Reduction.branching(3, 1), 40);

    assertThat(estimate.value().value()).isGreaterThan(value);
    assertThat(estimate.gapAtMost(0.95)).isGreaterThan(value - optimum);
  }

  @Test
  void aLargeSampleOfManyStagesComesCloseToTheTruth() {
    Problem<Portfolio> problem = Portfolio.textbook();
    OutOfSample estimate =
        OutOfSample.of(
            problem.reduce(Reduction.top(1)), problem.solve(), Reduction.branching(2000), 4);

    assertThat(estimate.value().value()).isCloseTo(-1.514085, within(0.8));
    assertThat(estimate.gapAtMost(0.95)).isBetween(0.0, 0.1);
  }

  @Test
  void anInfeasiblePlanHasAnInfiniteGap() {
    OutOfSample estimate =
        OutOfSample.of(
            Newsvendor.problem(Distribution.uniform(1, 20), 2, Direction.MAXIMIZE),
            Map.of("bought", 5),
            Reduction.sample(20),
            3);

    assertThat(estimate.value().value()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(estimate.gapAtMost(0.95)).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(estimate.toString()).contains("In 3 of 3 replications");
  }

  @Test
  void refusesWhatItCannotVouchFor() {
    Reduction branching = Reduction.branching(3);
    assertRefused(Inventory.problem(2), Reduction.sample(9), "more than two stages");
    assertRefused(Inventory.problem(1), Reduction.top(2), "no unbiased sample");
    assertRefused(Inventory.problem(2).objective(Measure.cvar(0.1)), branching, "only a mean");
    assertRefused(
        ServiceLevelInventory.problem(2, 0.9), branching, "served(0) is a chance constraint");
    assertRefused(Inventory.fixedOrders(2), branching, "'order[1]' is robust");
    assertThatThrownBy(() -> OutOfSample.of(Inventory.problem(2), Map.of(), branching, 5))
        .hasMessageContaining("no value for 'order[0]'");
    assertThatThrownBy(
            () -> OutOfSample.of(Inventory.problem(2), Map.of("order[0]", 41), branching, 5))
        .hasMessageContaining("allows 0 to 40");
  }

  private static void assertRefused(Problem<?> problem, Reduction sampling, String reason) {
    assertThatThrownBy(() -> OutOfSample.of(problem, Map.of("order[0]", 30), sampling, 5))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(reason);
  }
}
