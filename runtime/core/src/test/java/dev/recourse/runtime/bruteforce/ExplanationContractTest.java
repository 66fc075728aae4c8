package dev.recourse.runtime.bruteforce;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.runtime.Explanation;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Brute force confirms that a conflict conflicts, and that each member of it is needed. */
class ExplanationContractTest {
  @Test
  void conflictsAreInfeasibleAndMinimal() {
    AtomicInteger explained = new AtomicInteger();
    AtomicInteger shownInOneScenario = new AtomicInteger();
    Seeds.forEach(
        600,
        seed -> {
          SmallModel drawn = RandomModels.of(seed);
          SmallModel model =
              new SmallModel(
                  drawn.decisions(), drawn.randoms(), drawn.constraints(), drawn.limits(), null);
          // Brute force skips the gaps in a domain even without the constraint that forbids them.
          if (model.decisions().stream().anyMatch(it -> it.max() - it.min() >= it.values().size())
              || model.limits().stream().anyMatch(it -> it.bound().form() != Term.Form.CONSTANT)) {
            return;
          }
          Solution<Object> solution;
          try {
            solution = SmallSource.problem(model).solve();
          } catch (ArithmeticException throwsWhateverIsDecided) {
            return;
          }
          if (solution.status() != Status.INFEASIBLE) {
            return;
          }
          Explanation why = solution.explain();
          explained.incrementAndGet();
          SmallModel conflict = keeping(model, why.conflict());
          assertThat(new BruteForce(conflict).solve().surely()).as("%s in %s", why, model).isNull();
          assertThat(why.isMinimal()).as("%s in %s", why, model).isTrue();
          for (String member : why.conflict()) {
            SmallModel rest =
                keeping(
                    model, why.conflict().stream().filter(name -> !name.equals(member)).toList());
            assertThat(new BruteForce(rest).solve().possibly())
                .as("%s without %s in %s", why, member, model)
                .isNotNull();
          }
          if (conflict.limits().isEmpty() && why.scenarios().size() == 1) {
            shownInOneScenario.incrementAndGet();
            assertThat(new BruteForce(within(conflict, why.scenarios().get(0))).solve().surely())
                .as("%s in %s", why, model)
                .isNull();
          }
        });
    assertThat(explained).hasValueGreaterThan(20);
    assertThat(shownInOneScenario).hasValueGreaterThan(3);
  }

  private static SmallModel keeping(SmallModel model, List<String> names) {
    int hard = model.constraints().size();
    List<SmallModel.Choice> decisions = new ArrayList<>();
    for (SmallModel.Choice it : model.decisions()) {
      boolean tied = names.contains("x" + decisions.size());
      decisions.add(
          tied
              ? it
              : new SmallModel.Choice(
                  it.type(), it.stage(), it.values(), Double.POSITIVE_INFINITY));
    }
    return new SmallModel(
        decisions,
        model.randoms(),
        IntStream.range(0, hard)
            .filter(i -> names.contains("m" + i + "()"))
            .mapToObj(model.constraints()::get)
            .toList(),
        IntStream.range(0, model.limits().size())
            .filter(i -> names.contains("m" + (hard + i) + "()"))
            .mapToObj(model.limits()::get)
            .toList(),
        null);
  }

  private static SmallModel within(SmallModel model, Map<String, Object> scenario) {
    List<SmallModel.Chance> randoms = new ArrayList<>();
    for (SmallModel.Chance it : model.randoms()) {
      randoms.add(
          scenario.get("r" + randoms.size()) instanceof Number value
              ? new SmallModel.Chance(
                  it.whole(),
                  it.stage(),
                  -1,
                  List.of(
                      new SmallModel.Odds(new double[] {value.doubleValue()}, new double[] {1})))
              : it);
    }
    return new SmallModel(model.decisions(), randoms, model.constraints(), model.limits(), null);
  }
}
