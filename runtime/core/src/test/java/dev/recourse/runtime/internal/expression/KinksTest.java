package dev.recourse.runtime.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.runtime.bruteforce.Seeds;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class KinksTest {
  @Test
  void aRewrittenExpressionHasTheSameValues() {
    AtomicInteger changed = new AtomicInteger();
    Seeds.forEach(
        1000,
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          Graph graph = new Graph();
          Node written = kinked(graph, random, 2);
          Node rewritten = new Kinks(graph).rewrite(written);
          changed.addAndGet(rewritten.equals(written) ? 0 : 1);
          for (int point = 0; point < 20; point++) {
            double[] decisions = {random.nextInt(-12, 13) / 4.0, random.nextInt(-3, 4)};
            double[] randoms = {random.nextInt(-4, 5) / 2.0};
            assertThat(Program.evaluate(rewritten, decisions, randoms))
                .as("%s as %s", written, rewritten)
                .isCloseTo(Program.evaluate(written, decisions, randoms), within(1e-7));
          }
        });
    assertThat(changed.get()).isPositive();
  }

  /** A sum of terms that bend or jump where one expression passes 0, or close to there. */
  private static Node kinked(Graph graph, SplittableRandom random, int depth) {
    Node real = graph.decision(0, Kind.REAL);
    Node whole = graph.decision(1, Kind.INTEGER);
    if (depth == 0) {
      Node drawn = graph.random(0, Kind.REAL);
      return List.of(real, whole, drawn, graph.product(drawn, real)).get(random.nextInt(4));
    }
    Node turning = graph.add(kinked(graph, random, depth - 1), graph.constant(random.nextInt(3)));
    Linear sum = graph.linear();
    for (int term = random.nextInt(4); term >= 0; term--) {
      Node base = kinked(graph, random, 0);
      Node arm =
          graph
              .linear()
              .add(base)
              .add(random.nextInt(-3, 4), turning)
              .add(random.nextInt(4) == 0 ? random.nextInt(-2, 3) : 0)
              .build();
      sum.add(
          random.nextInt(-6, 7) / 2.0,
          switch (random.nextInt(3)) {
            case 0 -> graph.min(List.of(base, arm));
            case 1 -> graph.max(List.of(base, arm));
            default -> graph.choose(graph.lessOrEqual(turning, graph.constant(0)), base, arm);
          });
    }
    return sum.build();
  }
}
