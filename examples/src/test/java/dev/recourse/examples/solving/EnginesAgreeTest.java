package dev.recourse.examples.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.annotations.AtMost;
import dev.recourse.annotations.CVaR;
import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Models past the reach of brute force, on which two engines that share no search must prove the
 * same.
 */
class EnginesAgreeTest {
  private static final int MODELS = Integer.getInteger("recourse.seeds", 24);

  @StochasticModel
  static class Depot {
    final List<Distribution<Integer>> laws = new ArrayList<>();
    final int setup;
    final int shortage;
    final double service;
    final double tailCap;

    @Decision(stage = Stage.EACH, min = 0, max = 5)
    final int[] order = new int[3];

    @Stochastic(stage = Stage.EACH, from = "law")
    final int[] demand = new int[3];

    Depot(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      for (int t = 0; t < order.length; t++) {
        int size = t == 0 ? 2 : 3;
        laws.add(
            Distribution.of(
                random.ints(size, 0, 6).toArray(),
                random.ints(size, 1, 8).asDoubleStream().toArray()));
      }
      setup = random.nextInt(8);
      shortage = random.nextInt(4);
      service = random.nextInt(9) / 10.0;
      tailCap = random.nextBoolean() ? 99 : random.nextInt(2, 7);
    }

    Distribution<Integer> law(int t) {
      return laws.get(t);
    }

    int stock(int t) {
      return (t == 0 ? 0 : stock(t - 1)) + order[t] - demand[t];
    }

    @Chance(bound = "service")
    boolean served(@Over("order") int t) {
      return stock(t) >= 0;
    }

    @AtMost(bound = "tailCap")
    @CVaR(tail = 0.3)
    int leftOver() {
      return Math.abs(stock(2));
    }

    @Minimize
    @Expected
    int cost() {
      int total = 0;
      for (int t = 0; t < order.length; t++) {
        total += (order[t] > 0 ? setup : 0) + Math.max(stock(t), -shortage * stock(t));
      }
      return total;
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, MODELS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void treeAndMipProveTheSame(int seed) {
    List<Measure> measures =
        List.of(
            Measure.expected(),
            Measure.cvar(0.25, 0.6),
            Measure.meanDeviation(0.4),
            Measure.worstCase());
    Problem<Depot> free =
        EnginesAgreeTest_DepotModel.of(() -> new Depot(seed))
            .objective(measures.get(seed % measures.size()));
    Problem<Depot> problem =
        seed % 3 == 0 ? free.robustWithin(seed % 2, EnginesAgreeTest_DepotModel.order(2)) : free;
    Solution<Depot> tree = problem.engine(Engine.TREE).solve();
    Solution<Depot> mip = problem.engine(Engine.MIP).solve();
    assertThat(tree.status()).isEqualTo(mip.status()).isIn(Status.OPTIMAL, Status.INFEASIBLE);
    assertThat(tree.bound()).isCloseTo(mip.bound(), within(1e-6));
  }
}
