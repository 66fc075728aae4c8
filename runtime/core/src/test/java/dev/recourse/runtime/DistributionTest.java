package dev.recourse.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DistributionTest {
  private static Outcome outcome(Distribution<? extends Number> law) {
    return Outcome.of(
        law.values().stream().mapToDouble(Number::doubleValue).toArray(),
        IntStream.range(0, law.values().size()).mapToDouble(law::probabilityAt).toArray());
  }

  @Test
  void weightsAreScaledMergedAndDroppedAtZero() {
    Distribution<Integer> law = Distribution.of(new int[] {7, 3, 7, 9}, new double[] {1, 2, 1, 0});
    assertThat(law.values()).containsExactly(7, 3);
    assertThat(law.probability(7)).isEqualTo(0.5);
    assertThat(law.probability(9)).isZero();
    assertThat(Distribution.normal(0, 0.3, 2).map(Math::rint).values()).containsExactly(0.0);
    assertThat(Distribution.of(new int[] {1, 2}, new double[] {1e308, 1e308}).probability(1))
        .isEqualTo(0.5);
  }

  @Test
  void namedLawsHaveTheirMoments() {
    assertThat(outcome(Distribution.binomial(10, 0.3)).mean()).isCloseTo(3, within(1e-12));
    assertThat(outcome(Distribution.poisson(50)).standardDeviation())
        .isCloseTo(Math.sqrt(50), within(1e-6));
    assertThat(outcome(Distribution.uniform(-2, 5)).mean()).isCloseTo(1.5, within(1e-12));
    Outcome normal = outcome(Distribution.normal(100, 15, 7));
    assertThat(normal.mean()).isCloseTo(100, within(1e-9));
    assertThat(normal.standardDeviation()).isCloseTo(15, within(1e-9));
    assertThat(Distribution.bernoulli(1).values()).containsExactly(true);
    assertThat(Distribution.binomial(3, 0).values()).containsExactly(0);
    assertThat(Distribution.binomial(3, 1).probability(3)).isEqualTo(1);
    assertThat(Distribution.uniform(Integer.MAX_VALUE - 1, Integer.MAX_VALUE).values()).hasSize(2);
  }

  @Test
  void poissonIsCutWhereItSays() {
    // With mean 1, more than 3 has probability 0.019 and more than 4 has 0.0037.
    assertThat(Distribution.poisson(1, 0.01).values()).containsExactly(0, 1, 2, 3, 4);
    assertThat(Distribution.poisson(1).map(count -> count > 0).isCut()).isTrue();
    assertThat(Distribution.uniform(0, 1).isCut()).isFalse();
  }

  @Test
  void badLawsAreRefused() {
    int[] two = {1, 2};
    assertThatThrownBy(() -> Distribution.of(two, new double[] {1, -1}))
        .hasMessageContaining("weight of the value 2 is -1");
    assertThatThrownBy(() -> Distribution.of(two, new double[] {Double.NaN, 1}))
        .hasMessageContaining("NaN");
    assertThatThrownBy(() -> Distribution.of(two, new double[] {0, 0}))
        .hasMessageContaining("no weight above 0");
    assertThatThrownBy(() -> Distribution.of(two, new double[] {1}))
        .hasMessageContaining("2 values but 1 weights");
    assertThatThrownBy(() -> Distribution.uniform(Integer.MIN_VALUE, Integer.MAX_VALUE))
        .hasMessageContaining("limit is 1000000");
    assertThatThrownBy(() -> Distribution.bernoulli(80))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("from 0 to 1");
  }
}
