package dev.recourse.ortools;

import static dev.recourse.runtime.Constraints.near;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Outcome;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Continuous models whose optima are known in closed form, or by a scan of their breakpoints. */
class ContinuousTest {
  @StochasticModel
  static class Newsvendor {
    final Distribution<Double> law;
    final int wording;

    @Decision(stage = 1, min = 0)
    double order;

    @Stochastic(from = "law")
    double demand;

    Newsvendor(Distribution<Double> law, int wording) {
      this.law = law;
      this.wording = wording;
    }

    @Minimize
    @Expected
    double cost() {
      double left = order - demand;
      return 2 * order
          + switch (wording) {
            case 0 -> Math.max(-0.5 * left, -7 * left);
            case 1 -> left >= 0 ? -0.5 * left : -7 * left;
            case 2 -> 7 * Math.max(demand - order, 0) - 0.5 * Math.max(left, 0);
            default -> 3.25 * Math.abs(left) - 3.75 * left;
          };
    }
  }

  private static Distribution<Double> randomLaw(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Distribution.of(
        random.doubles(12, 5, 90).toArray(), random.doubles(12, 0.1, 1).toArray());
  }

  /** The least value of a convex measure, by ternary search on the model's own method. */
  private static double scan(Distribution<Double> law, Measure measure) {
    DoubleUnaryOperator at =
        order -> {
          Newsvendor model = new Newsvendor(law, 0);
          model.order = order;
          double[] costs =
              law.values().stream()
                  .mapToDouble(
                      demand -> {
                        model.demand = demand;
                        return model.cost();
                      })
                  .toArray();
          return measure.of(
              Outcome.of(
                  costs,
                  IntStream.range(0, costs.length).mapToDouble(law::probabilityAt).toArray()),
              Direction.MINIMIZE);
        };
    double lo = 0;
    double hi = 100;
    while (hi - lo > 1e-10) {
      double third = (hi - lo) / 3;
      if (at.applyAsDouble(lo + third) < at.applyAsDouble(hi - third)) {
        hi -= third;
      } else {
        lo += third;
      }
    }
    return at.applyAsDouble(lo);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aConvexCostIsALinearProgramHoweverItIsWritten(int wording) {
    Distribution<Double> law = randomLaw(wording);
    for (Measure measure :
        List.of(
            Measure.expected(),
            Measure.cvar(0.2),
            Measure.cvar(0.3, 0.5),
            Measure.meanDeviation(0.4),
            Measure.worstCase())) {
      Solution<Newsvendor> plan =
          ContinuousTest_NewsvendorModel.of(() -> new Newsvendor(law, wording))
              .objective(measure)
              .solve();
      assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
      assertThat(plan.objective()).as("%s", measure).isCloseTo(scan(law, measure), within(1e-6));
      assertThat(plan.statistics().work()).containsEntry("integer columns", 0L);
    }
  }

  @ParameterizedTest
  @EnumSource(MipSolver.class)
  void everySolverAgrees(MipSolver solver) {
    Distribution<Double> law = randomLaw(7);
    List<String> phases = new ArrayList<>();
    Solution<Newsvendor> plan =
        Mip.using(ContinuousTest_NewsvendorModel.of(() -> new Newsvendor(law, 0)), solver)
            .onProgress(it -> phases.add(it.phase()))
            .solve();
    assertThat(plan.objective()).isCloseTo(scan(law, Measure.expected()), within(1e-6));
    assertThat(phases).contains("solving in " + solver);
  }

  @StochasticModel
  static class Service {
    @Decision(stage = 1, min = 0)
    double stock;

    @Stochastic(
        values = {10.5, 20.25, 30, 99},
        weights = {5, 3, 1, 1})
    double demand;

    @Chance(p = 0.8)
    boolean served() {
      return stock >= demand;
    }

    @Minimize
    @Expected
    double cost() {
      return stock;
    }
  }

  @Test
  void aChanceConstraintPicksTheQuantile() {
    Solution<Service> plan = ContinuousTest_ServiceModel.of(Service::new).solve();
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    assertThat(plan.get(ContinuousTest_ServiceModel.stock())).isEqualTo(20.25);
    assertThat(plan.probability(Service::served).value()).isCloseTo(0.8, within(1e-12));
  }

  @StochasticModel
  static class Plants {
    final double capacity;

    @Decision(stage = 1, min = 0)
    double[] made = new double[2];

    @Stochastic(values = {0.25, 0.5})
    double demand;

    Plants(double capacity) {
      this.capacity = capacity;
    }

    @Constraint
    boolean fits(@Over("made") int i) {
      return Double.isInfinite(capacity) || made[i] <= capacity;
    }

    @Constraint
    boolean enough() {
      return made[0] + made[1] >= demand;
    }

    @Minimize
    @Expected
    double cost() {
      return (made[0] > 0 ? 1000 + made[0] : 0) + (made[1] > 0 ? 900 : 0) + 100 * made[1];
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e7, 1e12, Double.POSITIVE_INFINITY})
  void noBigMLetsAFixedChargeLeak(double capacity) {
    Solution<Plants> plan = ContinuousTest_PlantsModel.of(() -> new Plants(capacity)).solve();
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    assertThat(plan.objective()).isEqualTo(950);
    assertThat(plan.scenarios()).allMatch(it -> it.model().cost() == 950);
  }

  @Test
  void aTailMeasureBoundsWhatHasAPriceToo() {
    Problem<Plants> problem =
        ContinuousTest_PlantsModel.of(() -> new Plants(Double.POSITIVE_INFINITY));
    assertThat(problem.objective(Measure.cvar(0.5)).solve().objective()).isEqualTo(950);
  }

  @Test
  void aSolverOfLinearProgramsRefusesIntegers() {
    assertThatThrownBy(
            () ->
                Mip.using(ContinuousTest_PlantsModel.of(() -> new Plants(1)), MipSolver.GLOP)
                    .solve())
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("GLOP", "cost()", "HIGHS");
  }

  @StochasticModel
  static class Batches {
    final double[] price = {3.5, 2.25, 2};

    @Decision(stage = 1, min = 0, max = 2)
    int supplier;

    @Decision(stage = 1, min = 0, max = 7)
    int count;

    @Decision(stage = 1, min = 0, max = 4.5)
    double size;

    @Constraint
    boolean enough() {
      return count * size >= 20 + 3 * supplier;
    }

    @Minimize
    @Expected
    double cost() {
      return price[supplier] * size + 2 * count;
    }
  }

  @Test
  void anIntegerOrAChosenPriceMayMultiplyAContinuousDecision() {
    double[] price = new Batches().price;
    double least = Double.POSITIVE_INFINITY;
    for (int supplier = 0; supplier < 3; supplier++) {
      for (int count = 1; count <= 7; count++) {
        double size = (20.0 + 3 * supplier) / count;
        least = size <= 4.5 ? Math.min(least, price[supplier] * size + 2 * count) : least;
      }
    }
    assertThat(ContinuousTest_BatchesModel.of(Batches::new).solve().objective())
        .isCloseTo(least, within(1e-9));
  }

  @StochasticModel
  static class Strict {
    final double above;

    @Decision(stage = 1)
    double x;

    Strict(double above) {
      this.above = above;
    }

    @Constraint
    boolean between() {
      return x > above && x < 5;
    }

    @Maximize
    @Expected
    double value() {
      return x;
    }
  }

  @Test
  void aStrictComparisonHoldsInJavaToo() {
    assertThat(ContinuousTest_StrictModel.of(() -> new Strict(0)).solve().objective())
        .isLessThan(5)
        .isGreaterThan(5 - 2e-6);
    assertThat(ContinuousTest_StrictModel.of(() -> new Strict(5)).solve().status())
        .isEqualTo(Status.INFEASIBLE);
  }

  @StochasticModel
  static class Split {
    @Decision(stage = 1, min = 0)
    double[] part = new double[3];

    @Constraint
    boolean whole() {
      return near(part[0] + part[1] + part[2], 100);
    }

    @Maximize
    @Expected
    double least() {
      return Math.min(part[0], Math.min(part[1], part[2]));
    }
  }

  @Test
  void aPlanThatIsRightWithinTheToleranceCanBeFixed() {
    Problem<Split> problem = ContinuousTest_SplitModel.of(Split::new);
    assertThat(problem.solve().objective()).isCloseTo(100 / 3.0, within(1e-10));
    Function<Double, Status> fixedAt =
        value ->
            problem
                .fix(ContinuousTest_SplitModel.part(0), value)
                .fix(ContinuousTest_SplitModel.part(1), value)
                .fix(ContinuousTest_SplitModel.part(2), value)
                .solve()
                .status();
    assertThat(fixedAt.apply(33.33333333)).isEqualTo(Status.OPTIMAL);
    assertThat(fixedAt.apply(33.33)).isEqualTo(Status.INFEASIBLE);
  }

  @StochasticModel
  static class Disaster {
    @Stochastic(
        stage = Stage.EACH,
        values = {10, 70},
        weights = {1, 1e-14})
    double[] demand = new double[3];

    @Decision(stage = Stage.EACH, firstStage = 2, min = 0, max = 1000)
    double[] bought = new double[3];

    @Minimize
    @Expected
    double cost() {
      double total = 0;
      for (int t = 0; t < 3; t++) {
        total += bought[t] + 5 * Math.max(demand[t] - bought[t], 0);
      }
      return total;
    }
  }

  @Test
  void rareScenariosGetSensibleDecisions() {
    for (Measure measure :
        List.of(Measure.expected(), Measure.meanDeviation(0.3), Measure.cvar(0.1))) {
      Solution<Disaster> plan =
          ContinuousTest_DisasterModel.of(Disaster::new).objective(measure).solve();
      assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
      assertThat(plan.scenarios())
          .as("%s", measure)
          .hasSize(8)
          .allSatisfy(
              it -> assertThat(it.model().bought).containsExactly(it.model().demand, within(1e-6)));
    }
  }
}
