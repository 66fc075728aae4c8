package dev.recourse.runtime.bruteforce;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.annotations.Comparison;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The comparison with brute force is worth only as much as its models are varied. */
class RandomModelsTest {
  private final List<SmallModel> models =
      IntStream.range(0, 300).mapToObj(RandomModels::of).toList();

  @Test
  void useEveryFormOfExpression() {
    assertThat(
            models.stream()
                .flatMap(it -> it.methods().stream())
                .flatMap(Term::all)
                .map(Term::form)
                .distinct())
        .containsExactlyInAnyOrder(Term.Form.values());
  }

  @Test
  void useEveryMeasureInBothDirections() {
    int all = 2 * Judgement.Type.values().length;
    assertThat(
            models.stream()
                .map(SmallModel::goal)
                .filter(Objects::nonNull)
                .map(it -> List.of(it.judgement().type(), it.minimise()))
                .distinct())
        .hasSize(all);
    assertThat(limits().map(it -> List.of(it.judgement().type(), it.minimises())).distinct())
        .hasSize(all);
  }

  @Test
  void decideTheBoundOfEveryComparison() {
    assertThat(
            limits()
                .filter(it -> it.bound().form() != Term.Form.CONSTANT)
                .map(SmallModel.Limit::comparison)
                .distinct())
        .containsExactlyInAnyOrder(Comparison.values());
  }

  @Test
  void areMostlyButNotAlwaysFeasible() {
    assertThat(
            models.stream()
                .limit(100)
                .filter(it -> new BruteForce(it).solve().surely() != null)
                .count())
        .isBetween(55L, 90L);
  }

  private Stream<SmallModel.Limit> limits() {
    return models.stream().flatMap(it -> it.limits().stream());
  }
}
