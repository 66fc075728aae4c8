package dev.recourse.examples.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.examples.Run;
import dev.recourse.examples.inventory.Inventory;
import dev.recourse.examples.inventory.ServiceLevelInventory;
import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.analysis.Frontier;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FrontierTest {
  private static void assertMonotone(Frontier frontier, Direction direction) {
    List<Frontier.Point> points =
        frontier.points().stream().filter(Frontier.Point::hasPolicy).toList();
    int sign = direction == Direction.MINIMIZE ? 1 : -1;
    assertThat(points.stream().map(it -> sign * it.mean()).toList()).isSorted();
    assertThat(points.stream().map(it -> -it.risk()).toList()).isSorted();
    assertThat(points).allMatch(it -> sign * it.bound() <= sign * it.objective());
  }

  @ParameterizedTest
  @EnumSource(Direction.class)
  void lessRiskCostsMore(Direction direction) {
    Problem<Newsvendor> problem = Newsvendor.problem(Distribution.uniform(8, 12), 30, direction);
    Frontier frontier = Frontier.overLambda(problem, 0.5, 0, 0.25);

    assertThat(frontier.proven()).isTrue();
    assertThat(frontier.points())
        .extracting(Frontier.Point::parameter)
        .containsExactly(0.0, 0.25, 0.5);
    assertThat(frontier.points().get(2).risk()).isLessThan(frontier.points().get(0).risk());
    assertMonotone(frontier, direction);
    frontier
        .points()
        .forEach(
            point ->
                assertThat(point.objective())
                    .isCloseTo(
                        problem
                            .objective(Measure.meanDeviation(point.parameter()))
                            .solve()
                            .objective(),
                        within(1e-9)));
  }

  @Test
  void isMonotoneWhenTimeRunsOut() {
    Frontier frontier =
        Frontier.overLambda(Inventory.problem(5).timeLimit(Duration.ofSeconds(3)), 0, 1, 2, 3, 4);

    assertThat(frontier.points()).hasSize(5);
    assertMonotone(frontier, Direction.MINIMIZE);
  }

  @Test
  void variesTheServiceLevel() {
    Frontier frontier =
        Frontier.overServiceLevel(ServiceLevelInventory.problem(2, 0.5), "served", 0.6, 0.9, 1);

    assertThat(frontier.proven()).isTrue();
    assertThat(frontier.points().get(1).objective()).isCloseTo(145.5, within(1e-9));
    assertThat(frontier.points()).allMatch(point -> point.risk() <= 1 - point.parameter() + 1e-12);
    assertThat(frontier.points().get(0).objective())
        .isCloseTo(ServiceLevelInventory.problem(2, 0.6).solve().objective(), within(1e-9));
    assertMonotone(frontier, Direction.MINIMIZE);
  }

  @Test
  void refusesWhatItCannotVary() {
    assertThatThrownBy(() -> Frontier.overServiceLevel(Inventory.problem(1), 0.9))
        .hasMessageContaining("no @Chance method");
    assertThatThrownBy(
            () -> Frontier.overServiceLevel(ServiceLevelInventory.problem(1, 0.5), "serve", 0.9))
        .hasMessageContaining("It has served.");
    assertThatThrownBy(() -> Frontier.overServiceLevel(Inventory.problem(1), 95))
        .hasMessageContaining("0.95 for 95%");
    assertThatThrownBy(() -> Frontier.overLambda(Inventory.problem(1), -1))
        .hasMessageContaining("at least 0");
  }

  @Test
  void hasAnOption() {
    assertThat(Run.of("inventory", "--periods", "1", "--quiet", "--frontier").out())
        .containsPattern("0 +56 ")
        .containsPattern("\\R +4 ");
  }
}
