package dev.recourse.examples.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.examples.Run;
import dev.recourse.examples.inventory.Inventory;
import dev.recourse.examples.inventory.ServiceLevelInventory;
import dev.recourse.examples.portfolio.Growth;
import dev.recourse.examples.portfolio.Portfolio;
import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Reduction;
import dev.recourse.runtime.Scenario;
import dev.recourse.runtime.ScenarioSet;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.analysis.ReductionStudy;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReductionTest {
  /** The scenarios that a problem is solved on, with their probabilities. */
  static Map<List<Object>, Double> scenarios(Problem<?> problem) {
    return problem
        .solve()
        .scenarios()
        .collect(Collectors.toMap(it -> List.copyOf(it.values().values()), Scenario::probability));
  }

  private static void assertSame(
      Map<List<Object>, Double> actual, Map<List<Object>, Double> weights) {
    double total = weights.values().stream().mapToDouble(it -> it).sum();
    assertThat(actual.keySet()).isEqualTo(weights.keySet());
    weights.forEach(
        (path, weight) -> assertThat(actual.get(path)).isCloseTo(weight / total, within(1e-12)));
  }

  @Test
  void expectedIsTheMeanOverTheWholeTree() {
    Map<List<Object>, Double> all = scenarios(Drift.problem(4));
    List<Object> means =
        IntStream.range(0, 4)
            .<Object>mapToObj(
                t ->
                    (int)
                        Math.round(
                            all.entrySet().stream()
                                .mapToDouble(it -> (int) it.getKey().get(t) * it.getValue())
                                .sum()))
            .toList();

    assertSame(scenarios(Drift.problem(4).reduce(Reduction.expected())), Map.of(means, 1.0));
    assertThatThrownBy(() -> Stall.problem().reduce(Reduction.expected()).solve())
        .hasMessageContainingAll("'sky' has no mean", "top(1)");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 40})
  void topKeepsTheMostProbable(int n) {
    Map<List<Object>, Double> all = scenarios(Drift.problem(5));
    Map<List<Object>, Double> kept = scenarios(Drift.problem(5).reduce(Reduction.top(n)));
    double nth =
        all.values().stream()
            .sorted(Comparator.reverseOrder())
            .skip(n - 1)
            .findFirst()
            .orElseThrow();

    all.keySet().retainAll(kept.keySet());
    assertThat(all.values()).hasSize(n).allMatch(probability -> probability >= nth * (1 - 1e-12));
    assertSame(kept, all);
  }

  @Test
  void worksOnTreesFarTooLargeToList() {
    assertThat(scenarios(Drift.problem(80).reduce(Reduction.top(3))))
        .hasSize(3)
        .containsKey(Collections.nCopies(80, 7));
    for (Reduction reduction :
        List.of(
            Reduction.sample(30),
            Reduction.latinHypercube(30),
            Reduction.sample(200).then(Reduction.dupacova(30)))) {
      Set<List<Object>> paths = scenarios(Drift.problem(80).reduce(reduction)).keySet();
      assertThat(paths)
          .hasSize(30)
          .allMatch(
              path ->
                  IntStream.range(1, 80)
                      .allMatch(
                          t ->
                              Drift.after((int) path.get(t - 1)).probability((int) path.get(t))
                                  > 0));
    }
    assertThatThrownBy(() -> Drift.problem(80).reduce(Reduction.dupacova(30)).solve())
        .hasMessageContaining("sample(10_000).then(");
  }

  @Test
  void samplesApproachTheTreeAndRepeatBySeed() {
    Map<List<Object>, Double> all = scenarios(Drift.problem(2));
    for (Reduction reduction :
        List.of(
            Reduction.sample(20_000),
            Reduction.latinHypercube(20_000),
            Reduction.branching(20_000))) {
      Problem<Drift> problem = Drift.problem(2).reduce(reduction);
      Map<List<Object>, Double> drawn = scenarios(problem.seed(1));

      all.forEach(
          (path, probability) -> assertThat(drawn.get(path)).isCloseTo(probability, within(0.012)));
      assertThat(scenarios(problem.seed(1))).isEqualTo(drawn);
      assertThat(scenarios(problem.seed(2))).isNotEqualTo(drawn);
    }
  }

  @Test
  void aLatinHypercubeHitsEachSliceOnce() {
    Solution<Inventory> plan = Inventory.problem(3).reduce(Reduction.latinHypercube(10)).solve();

    for (int t = 0; t < 3; t++) {
      int period = t;
      for (int demand : Inventory.forecast(t).values()) {
        assertThat(plan.probability(m -> m.demand[period] == demand).value())
            .isCloseTo(Inventory.forecast(t).probability(demand), within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "12, 5", "70, 3", "12, 15"})
  void dupacovaFollowsItsDefinition(int keep, int steps) {
    Random random = new Random(keep);
    ScenarioSet.Builder set =
        ScenarioSet.builder(IntStream.range(0, steps).mapToObj(DriftModel::level).toList());
    Map<List<Object>, Double> left = new HashMap<>();
    for (int i = 0; i < 100; i++) {
      int[] path = random.ints(steps, 0, 100_000).toArray();
      double weight = 0.1 + random.nextDouble();
      set.addWeighted(weight, path);
      left.put(List.copyOf(Arrays.stream(path).boxed().toList()), weight);
    }
    BiFunction<List<Object>, List<Object>, Double> distance =
        (a, b) ->
            Math.sqrt(
                IntStream.range(0, steps)
                    .mapToDouble(t -> Math.pow((int) a.get(t) - (int) b.get(t), 2))
                    .sum());
    UnaryOperator<List<Object>> nearest =
        a ->
            left.keySet().stream()
                .filter(b -> !b.equals(a))
                .min(Comparator.comparing(b -> distance.apply(a, b)))
                .orElseThrow();
    while (left.size() > keep) {
      List<Object> cheapest =
          left.keySet().stream()
              .map(a -> Map.entry(a, left.get(a) * distance.apply(a, nearest.apply(a))))
              .min(Map.Entry.comparingByValue())
              .orElseThrow()
              .getKey();
      left.merge(nearest.apply(cheapest), left.remove(cheapest), Double::sum);
    }

    assertSame(
        scenarios(Drift.problem(steps).scenarios(set.build()).reduce(Reduction.dupacova(keep))),
        left);
  }

  @Test
  void dupacovaMeasuresRecordsByComponent() {
    Distribution<Growth> market =
        Distribution.of(
            List.of(new Growth(1, 1), new Growth(2, 1), new Growth(1, 1.1)),
            new double[] {5, 2, 3});

    assertSame(
        scenarios(Portfolio.problem(1, 1, List.of(market)).reduce(Reduction.dupacova(2))),
        Map.of(List.of(new Growth(1, 1)), 8.0, List.of(new Growth(2, 1)), 2.0));
  }

  @Test
  void aSolutionSaysThatItIsReducedAndWhenItSeesTheFuture() {
    assertThat(Inventory.problem(4).reduce(Reduction.sample(10)).solve().warnings())
        .satisfiesExactly(
            first ->
                assertThat(first).contains("reduced problem: sample(10) keeps", "of 256 scenarios"),
            second -> assertThat(second).contains("stops branching early", "'order["));
    assertThat(Inventory.problem(2).reduce(Reduction.branching(50)).solve().warnings())
        .singleElement()
        .asString()
        .contains("reduced problem");
    assertThat(
            Newsvendor.problem(Direction.MINIMIZE).reduce(Reduction.sample(5)).solve().warnings())
        .hasSize(1);
  }

  @Test
  void refusesSizesOutOfRange() {
    assertThatThrownBy(() -> Reduction.top(0)).hasMessageContaining("from 1 to 100000");
    assertThatThrownBy(Reduction::branching).hasMessageContaining("number of children");
    assertThatThrownBy(() -> Drift.problem(2).reduce(Reduction.branching(2, 2, 2)).solve())
        .hasMessageContaining("2 stages");
    assertThatThrownBy(() -> Drift.problem(40).reduce(Reduction.branching(9)).solve())
        .hasMessageContaining("too many scenarios");
    assertThat(Run.of("inventory", "--reduce", "top").err()).contains("top:N");
  }

  @ParameterizedTest
  @EnumSource(Direction.class)
  void theStudyMeasuresTheLossOfFirstDecisions(Direction direction) {
    ReductionStudy study =
        ReductionStudy.of(
            Newsvendor.problem(direction),
            4,
            List.of(Reduction.expected(), Reduction.sample(1), Reduction.top(20)));
    ReductionStudy.Point expected = study.points().get(0);

    assertThat(study.proven()).isTrue();
    assertThat(Math.abs(study.optimum().value())).isCloseTo(Newsvendor.cost(12), within(1e-9));
    assertThat(expected.meanLoss())
        .isCloseTo(Newsvendor.cost(11) - Newsvendor.cost(12), within(1e-9));
    assertThat(expected.meanError())
        .isCloseTo(
            expected.meanLoss() / Math.abs(study.worst() - study.optimum().value()), within(1e-9));
    assertThat(study.points())
        .extracting(ReductionStudy.Point::share)
        .containsExactly(0.05, 0.05, 1.0);
    assertThat(study.points()).extracting(ReductionStudy.Point::worstError).endsWith(1.0, 0.0);
  }

  @Test
  void theStudyReportsInfeasibleFirstDecisions() {
    // The mean demand of 11 serves only 40% of the time.
    ReductionStudy study = ReductionStudy.of(ServiceLevelInventory.problem(1, 0.9), 1, 4);

    assertThat(study.points())
        .extracting(ReductionStudy.Point::method)
        .containsExactly("expected", "top", "sample", "latinHypercube", "dupacova");
    assertThat(study.points().get(0).infeasible()).isOne();
    assertThat(study.points().get(0).meanError()).isNaN();
    assertThat(study.toString()).contains("1 infeasible");
  }

  @StochasticModel
  static class Ratio {
    @Decision(stage = 1, min = 0, max = 5)
    int guess;

    @Stochastic(values = {-2, 2})
    int divisor;

    @Minimize
    @Expected
    int miss() {
      return Math.abs(guess - 6 / divisor);
    }
  }

  @Test
  void theStudyOutlivesAMeanAtWhichAMethodThrows() {
    assertThat(ReductionStudy.of(ReductionTest_RatioModel.of(Ratio::new), 1, 2).points())
        .extracting(ReductionStudy.Point::unsolved)
        .containsExactly(1, 0, 0, 0, 0);
  }

  @Test
  void theStudyHasACommand() {
    assertThat(Run.of("study", "small_farm", "--repetitions", "1", "--quiet").out())
        .contains("optimum 102008.63", "dupacova(8)");
  }
}
