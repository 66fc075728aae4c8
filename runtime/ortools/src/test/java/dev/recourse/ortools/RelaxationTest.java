package dev.recourse.ortools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.runtime.Engine;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import dev.recourse.runtime.bruteforce.BruteForce;
import dev.recourse.runtime.bruteforce.RandomModels;
import dev.recourse.runtime.bruteforce.Seeds;
import dev.recourse.runtime.bruteforce.SmallModel;
import dev.recourse.runtime.bruteforce.SmallSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Random integer models with their decisions made continuous. Each whole policy is still allowed,
 * so brute force bounds the optimum from one side, and replay checks the policy from the other.
 */
class RelaxationTest {
  private static final Pattern NEEDS_INTEGERS =
      Pattern.compile(
          "QUOTIENT|REMAINDER|FLOOR_|INDEX|ALL_DIFF|TABLE|CIRCUIT|CUMULATIVE|PACKING|LEX|CUSTOM|\\d{5}");

  @Test
  void isNeverWorseThanTheBestWholePolicy() {
    AtomicInteger compared = new AtomicInteger();
    Seeds.forEach(
        500,
        seed -> {
          SmallModel whole = RandomModels.of(seed);
          BruteForce.Answer answer =
              NEEDS_INTEGERS.matcher(whole.toString()).find()
                  ? null
                  : new BruteForce(whole).solve();
          if (answer == null || answer.surely() == null || whole.goal() == null) {
            return;
          }
          Solution<Object> solution;
          try {
            solution = SmallSource.problem(relaxed(whole)).engine(Engine.MIP).solve();
          } catch (ModelException e) {
            assertThat(e).hasMessageContaining("which is not linear");
            return;
          }
          assertThat(solution.status()).as("%s", whole).isEqualTo(Status.OPTIMAL);
          int sign = whole.goal().minimise() ? 1 : -1;
          double bound = sign * answer.surely().toDouble();
          assertThat(sign * solution.objective())
              .as("%s", whole)
              .isLessThanOrEqualTo(bound + 1e-6 * Math.max(1, Math.abs(bound)));
          compared.incrementAndGet();
        });
    assertThat(compared.get()).isPositive();
  }

  private static SmallModel relaxed(SmallModel model) {
    List<SmallModel.Choice> decisions =
        model.decisions().stream()
            .map(
                it ->
                    it.type() == boolean.class
                        ? it
                        : new SmallModel.Choice(double.class, it.stage(), it.values(), it.within()))
            .toList();
    return new SmallModel(
        decisions, model.randoms(), model.constraints(), model.limits(), model.goal());
  }
}
