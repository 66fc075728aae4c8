package dev.recourse.examples.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.annotations.AtMost;
import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Huge constants, ties and long histories, which small random models do not reach. */
class ExtremesTest {
  @StochasticModel
  static class Route {
    final double blocked;
    final double[] length;

    @Decision(stage = 1, min = 0, max = 2)
    int road;

    @Decision(stage = 1, min = 0, max = 10)
    int load;

    @Stochastic(uniform = {1, 3})
    int extra;

    Route(double blocked) {
      this.blocked = blocked;
      length = new double[] {3, 5, blocked};
    }

    @Constraint
    boolean open() {
      return length[road] < blocked;
    }

    @AtMost(5)
    @Expected
    double weight() {
      return load == 10 ? blocked : load + extra;
    }

    @Maximize
    @Expected
    double gain() {
      double gain = road + 1.23 * load;
      if (load > 5) {
        gain -= blocked;
      }
      return gain;
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e9, 1e15, 1e18, Double.MAX_VALUE, Double.POSITIVE_INFINITY})
  void aHugeConstantLeavesTheOtherNumbersAlone(double blocked) {
    assertThat(ExtremesTest_RouteModel.of(() -> new Route(blocked)).solve().objective())
        .isCloseTo(4.69, within(1e-12));
  }

  @StochasticModel
  static class Cover {
    final int staff = 100;

    @Decision(stage = 1)
    boolean agency;

    @Decision(stage = 1, min = 0)
    int spare;

    @Decision(stage = 1, min = 0)
    int desks;

    @Constraint
    boolean seated() {
      return agency ? spare <= desks : spare == 0;
    }

    @Constraint
    boolean housed() {
      return agency ? desks <= 9 : desks == 0;
    }

    @Constraint
    boolean covered() {
      return spare >= 0.07 * staff && (agency ? 7 : 0) >= 0.07 * staff;
    }

    @Minimize
    @Expected
    int cost() {
      return spare;
    }
  }

  @Test
  void aTieThatJavaLosesFromAboveHolds() {
    assertThat(ExtremesTest_CoverModel.of(Cover::new).solve().objective()).isEqualTo(7);
  }

  @StochasticModel
  static class Weather {
    @Stochastic(stage = Stage.EACH, from = "law")
    final boolean[] wet = new boolean[400];

    Distribution<Boolean> law(int t) {
      return Distribution.bernoulli((t > 0 && wet[t - 1]) ? 0.1 : 0.3);
    }
  }

  @Test
  void longHistoriesCanBeWeighed() {
    Solution<Weather> all = ExtremesTest_WeatherModel.of(Weather::new).solve();
    assertThat(all.given(ExtremesTest_WeatherModel.wet(399), true).scenarios().findFirst())
        .hasValueSatisfying(first -> assertThat(first.model().wet[399]).isTrue());
    Solution<Weather> known = all;
    for (int t = 0; t < 399; t++) {
      known = known.given(ExtremesTest_WeatherModel.wet(t), true);
    }
    assertThat(known.probability(weather -> weather.wet[399]).value())
        .isCloseTo(0.1, within(1e-12));
  }
}
