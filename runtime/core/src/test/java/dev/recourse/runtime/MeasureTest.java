package dev.recourse.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MeasureTest {
  private final Outcome outcome =
      Outcome.of(new double[] {40, 10, 20, 10, 99}, new double[] {1, 3, 4, 2, 0});

  @Test
  void outcomeSumsUpItsValues() {
    assertThat(outcome.values()).containsExactly(10, 20, 40);
    assertThat(outcome.mean()).isCloseTo(17, within(1e-12));
    assertThat(outcome.meanDeviation()).isCloseTo(7, within(1e-12));
    assertThat(outcome.quantile(0.5)).isEqualTo(10);
    assertThat(outcome.quantile(0.9)).isEqualTo(20);
    assertThat(outcome.quantile(1)).isEqualTo(40);
  }

  @Test
  void theBadEndFollowsTheDirection() {
    assertThat(Measure.cvar(0.2).of(outcome, Direction.MINIMIZE)).isCloseTo(30, within(1e-12));
    assertThat(Measure.cvar(0.2, 0.5).of(outcome, Direction.MAXIMIZE))
        .isCloseTo(13.5, within(1e-12));
    assertThat(Measure.meanDeviation(2).of(outcome, Direction.MAXIMIZE))
        .isCloseTo(3, within(1e-12));
    assertThat(Measure.worstCase().of(outcome, Direction.MINIMIZE)).isEqualTo(40);
    assertThat(Measure.worstCase().of(outcome, Direction.MAXIMIZE)).isEqualTo(10);
    assertThat(Measure.spread().of(outcome, Direction.MAXIMIZE)).isEqualTo(30);
  }

  @Test
  void aSampleHasAStandardError() {
    Outcome sample = Outcome.ofSample(new double[] {1, 3});
    assertThat(sample.isExact()).isFalse();
    assertThat(sample.standardError()).isCloseTo(1, within(1e-12));
  }

  @Test
  void badParametersAreRefused() {
    assertThatThrownBy(() -> Measure.meanDeviation(-1)).hasMessageContaining("lambda");
    assertThatThrownBy(() -> Measure.cvar(5)).hasMessageContaining("use 0.05");
    assertThatThrownBy(() -> outcome.quantile(95)).hasMessageContaining("use 0.95");
  }
}
