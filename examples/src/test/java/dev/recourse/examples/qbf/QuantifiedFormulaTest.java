package dev.recourse.examples.qbf;

import static dev.recourse.junit.RecourseAssertions.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.examples.Run;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Status;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QuantifiedFormulaTest {
  private static final int VARIABLES = 7;

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "TREE", "EXPANDED"})
  void hasAPolicyJustWhenTheTruthTableSaysTrue(Engine engine) {
    Random random = new Random(1);
    Set<Boolean> answers = new HashSet<>();
    for (int round = 0; round < 60; round++) {
      int[][] clauses = new int[3 + random.nextInt(8)][];
      Arrays.setAll(
          clauses,
          c -> random.ints(3, 1, VARIABLES + 1).map(v -> random.nextBoolean() ? v : -v).toArray());
      boolean truth = isTrue(clauses, new boolean[VARIABLES + 1], 1);
      assertStatus(
          QuantifiedFormula.problem(clauses).engine(engine).solve(),
          truth ? Status.OPTIMAL : Status.INFEASIBLE);
      answers.add(truth);
    }
    assertThat(answers).containsExactlyInAnyOrder(true, false);
  }

  @Test
  void aDecisionSeesThePastButNotTheFuture() {
    assertThat(Run.of("qbf", "--clauses", "2 3, -2 -3").out()).contains("The formula is true.");
    assertThat(Run.of("qbf", "--clauses", "1 2, -1 -2").out()).contains("The formula is false.");
  }

  private static boolean isTrue(int[][] clauses, boolean[] value, int next) {
    if (next > VARIABLES) {
      return Arrays.stream(clauses)
          .allMatch(
              clause ->
                  Arrays.stream(clause)
                      .anyMatch(literal -> value[Math.abs(literal)] == (literal > 0)));
    }
    value[next] = false;
    boolean ifFalse = isTrue(clauses, value, next + 1);
    value[next] = true;
    boolean ifTrue = isTrue(clauses, value, next + 1);
    return next % 2 == 1 ? ifFalse || ifTrue : ifFalse && ifTrue;
  }
}
