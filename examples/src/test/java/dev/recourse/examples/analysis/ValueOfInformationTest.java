package dev.recourse.examples.analysis;

import static dev.recourse.examples.analysis.StallModel.holiday;
import static dev.recourse.examples.analysis.StallModel.sky;
import static dev.recourse.examples.analysis.StallModel.town;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.examples.Run;
import dev.recourse.examples.farm.Farm;
import dev.recourse.examples.inventory.Inventory;
import dev.recourse.examples.portfolio.Portfolio;
import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.ScenarioSet;
import dev.recourse.runtime.analysis.ValueOfInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ValueOfInformationTest {
  @Test
  void theFarmHasItsPublishedFigures() {
    ValueOfInformation value = ValueOfInformation.of(Farm.textbook());

    assertThat(value.proven()).isTrue();
    assertThat(value.stochastic()).isCloseTo(108_390, within(1e-4));
    assertThat(value.waitAndSee()).isCloseTo(115_405.56, within(0.005));
    assertThat(value.expectedValueResult()).isCloseTo(107_240, within(1e-4));
    assertThat(value.planForTheMean().values()).containsExactly(120.0, 80.0, 300.0);
    assertThat(Run.of("farm", "--value-of-information", "--quiet").out())
        .containsPattern("EVPI +7015.555")
        .containsPattern("VSS +1150\\R");
  }

  @Test
  void theInventoryHasItsReferenceEvpi() {
    ValueOfInformation value = ValueOfInformation.of(Inventory.problem(5));

    assertThat(value.proven()).isTrue();
    assertThat(value.waitAndSee()).isCloseTo(339.2554, within(1e-7));
    assertThat(value.evpi()).isCloseTo(12.35352, within(1e-7));
  }

  @Test
  void waitAndSeeFreesRobustDecisions() {
    assertThat(ValueOfInformation.of(Inventory.fixedOrders(2)).waitAndSee())
        .isEqualTo(ValueOfInformation.of(Inventory.problem(2)).waitAndSee());
  }

  @Test
  void recordsAreAveragedByComponent() {
    ValueOfInformation value = ValueOfInformation.of(Portfolio.textbook());

    // Stock grows by 1.155 on average and bonds by 1.13. Birge and Louveaux give -1.96 for starting
    // with stock alone.
    assertThat(value.planForTheMean())
        .containsEntry("stock[0]", 55.0)
        .containsEntry("bonds[0]", 0.0);
    assertThat(value.expectedValueResult()).isCloseTo(-1.96, within(0.005));
  }

  @ParameterizedTest
  @EnumSource(Direction.class)
  void anIntegerMeanIsRounded(Direction direction) {
    ValueOfInformation value = ValueOfInformation.of(Newsvendor.problem(direction));

    assertThat(value.planForTheMean()).containsEntry("bought", 11);
    assertThat(value.vss())
        .isCloseTo(Newsvendor.cost(11) - Newsvendor.cost(12), within(1e-9))
        .isPositive();
    assertThat(value.evpi()).isCloseTo(Newsvendor.cost(12) - Newsvendor.PRICE * 10.5, within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(Direction.class)
  void vssIsInfiniteWhenThePlanForTheMeanIsInfeasible(Direction direction) {
    ValueOfInformation value =
        ValueOfInformation.of(Newsvendor.problem(Distribution.uniform(1, 20), 2, direction));

    assertThat(value.vss()).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(value.proven()).isTrue();
    assertThat(value.toString()).contains("(infeasible)");
  }

  @Test
  void saysWhenNothingIsDecidedFirst() {
    ValueOfInformation value = ValueOfInformation.of(ReactiveModel.of(Reactive::new));

    assertThat(value.evpi()).isEqualTo(0.5);
    assertThat(value.vss()).isZero();
    assertThat(value.toString()).contains("No decision comes before anything is revealed");
  }

  @Test
  void aValueWithNoMeanAsksForAScenario() {
    ValueOfInformation value = ValueOfInformation.of(Stall.problem());
    ScenarioSet typical =
        ScenarioSet.builder(sky(), holiday(), town()).add(Stall.Sky.CLEAR, false, "007").build();

    assertThat(value.evpi()).isPositive();
    assertThatThrownBy(value::vss)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("'sky' has no mean", "typical scenario");
    // 12.5 visitors round to 13, and the town brings 3.
    assertThat(ValueOfInformation.of(Stall.problem(), typical).planForTheMean())
        .containsEntry("stocked", 16);
  }

  @Test
  void aTreeTooLargeToListIsSampledAndSaysSo() {
    ValueOfInformation value = ValueOfInformation.of(Drift.problem(12));

    assertThat(value.waitAndSee()).isZero();
    assertThat(value.proven()).isFalse();
    assertThat(value.figures().get("Wait and see").note()).contains("sampled");
    assertThat(value.figures().get("Stochastic solution").proven()).isTrue();
  }
}
