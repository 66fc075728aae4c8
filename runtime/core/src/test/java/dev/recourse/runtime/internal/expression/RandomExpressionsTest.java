package dev.recourse.runtime.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.runtime.bruteforce.RandomTerms;
import dev.recourse.runtime.bruteforce.Ratio;
import dev.recourse.runtime.bruteforce.Seeds;
import dev.recourse.runtime.bruteforce.SmallModel;
import dev.recourse.runtime.bruteforce.Term;
import dev.recourse.runtime.bruteforce.TermNodes;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The graph's rewriting, its evaluation and its ranges, against exact arithmetic. */
class RandomExpressionsTest {
  private static final int VARIABLES = 3;

  /** A random expression over decisions that each run from -3 to 4. */
  private static final class Case {
    final SplittableRandom random;
    final Term term;
    final Node node;
    final Node guard;

    Case(long seed) {
      random = new SplittableRandom(seed);
      List<SmallModel.Choice> choices =
          Collections.nCopies(VARIABLES, new SmallModel.Choice(int.class, 1, List.of(-3L, 4L), 0));
      RandomTerms terms = new RandomTerms(random, choices, List.of(), false);
      term = random.nextBoolean() ? terms.number(3) : terms.condition(3);
      TermNodes nodes =
          new TermNodes(
              new Graph(), new SmallModel(choices, List.of(), List.of(), List.of(), null));
      node = nodes.value(term);
      guard = nodes.guard(term);
    }

    double[] point() {
      return random.ints(VARIABLES, -3, 5).asDoubleStream().toArray();
    }

    /** Ranges over a random box around a point. */
    Intervals around(double[] point, int reach) {
      Intervals ranges = new Intervals(List.of(node), it -> false);
      for (Node variable : ranges.nodes()) {
        if (variable.op() == Op.DECISION) {
          double at = point[variable.index()];
          ranges.set(
              ranges.slot(variable),
              at - random.nextInt(reach + 1),
              at + random.nextInt(reach + 1));
        }
      }
      ranges.forward();
      return ranges;
    }

    void assertHolds(Intervals ranges, double[] point) {
      for (Node part : ranges.nodes()) {
        int slot = ranges.slot(part);
        assertThat(valueOf(part, point))
            .as(() -> part + " in " + node + " at " + Arrays.toString(point))
            .isBetween(ranges.lo(slot), ranges.hi(slot) + 0.0);
      }
    }
  }

  private static double valueOf(Node node, double[] point) {
    return Program.evaluate(node, point, new double[0]) + 0.0;
  }

  @Test
  void aRewrittenExpressionKeepsItsValueAndThrowsInTheSamePlaces() {
    Seeds.forEach(
        2000,
        seed -> {
          Case given = new Case(seed);
          double[] point = given.point();
          Ratio exact;
          try {
            exact =
                given.term.at(
                    Arrays.stream(point).mapToObj(Ratio::of).toArray(Ratio[]::new), new Ratio[0]);
          } catch (ArithmeticException e) {
            assertThat(valueOf(given.guard, point)).isZero();
            return;
          }
          assertThat(valueOf(given.guard, point)).isOne();
          assertThat(valueOf(given.node, point))
              .as("%s", given.term)
              .isCloseTo(exact.toDouble(), within(1e-11));
          Graph folded = new Graph();
          Node constant =
              Nodes.substitute(
                      List.of(given.node), folded, it -> folded.constant(point[it.index()]))
                  .get(0);
          assertThat(constant.isConstant()).isTrue();
          assertThat(constant.constant()).isCloseTo(exact.toDouble(), within(1e-11));
        });
  }

  @Test
  void rangesAreExactAtAPoint() {
    Seeds.forEach(
        1000,
        seed -> {
          Case given = new Case(seed);
          double[] point = given.point();
          Intervals ranges = given.around(point, 0);
          int root = ranges.slot(given.node);
          assertThat(new double[] {ranges.lo(root) + 0.0, ranges.hi(root) + 0.0})
              .containsOnly(valueOf(given.node, point));
        });
  }

  @Test
  void rangesLoseNoValueForwardOrBackward() {
    Seeds.forEach(
        1500,
        seed -> {
          Case given = new Case(seed);
          double[] point = given.point();
          Intervals ranges = given.around(point, 2);
          given.assertHolds(ranges, point);
          double value = valueOf(given.node, point);
          assertThat(ranges.narrow(ranges.slot(given.node), value, value) && ranges.backward())
              .as("%s", given.node)
              .isTrue();
          given.assertHolds(ranges, point);
        });
  }

  @Test
  void aChoiceBetweenLinesHasItsKinkAsABound() {
    Seeds.forEach(
        1000,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          Graph graph = new Graph();
          Node x = graph.decision(0, Kind.INTEGER);
          Supplier<Node> line =
              () ->
                  graph
                      .linear()
                      .add(random.nextInt(-9, 10) / 2.0)
                      .add(random.nextInt(-6, 7) * (random.nextBoolean() ? 1 : 0.3), x)
                      .build();
          List<Node> arms = List.of(line.get(), line.get());
          Node choice =
              graph.choose(
                  graph.lessOrEqual(line.get(), graph.constant(0)), arms.get(0), arms.get(1));
          Node size = graph.abs(graph.add(x, graph.constant(2)));
          Intervals ranges =
              new Intervals(List.of(choice, graph.max(arms), graph.min(arms), size), it -> false);
          ranges.set(ranges.slot(x), -6, 6);
          ranges.forward();
          assertThat(ranges.lo(ranges.slot(size))).isZero();
          for (Node node : ranges.nodes()) {
            for (int at = -6; at <= 6; at++) {
              assertThat(valueOf(node, new double[] {at}))
                  .as("%s", node)
                  .isBetween(ranges.lo(ranges.slot(node)), ranges.hi(ranges.slot(node)) + 0.0);
            }
          }
        });
  }
}
