package dev.recourse.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

class ScenarioSourceTest {
  static class Listed {
    static final Solution<Kiosk> PLAN = Kiosk.problem(2).solve();

    @ParameterizedTest
    @ScenarioSource("PLAN")
    void failsInOne(Kiosk kiosk, double probability) {
      assertThat(kiosk.order[1]).isEqualTo(kiosk.demand[0]);
      assertThat(probability).isLessThan(0.2);
    }
  }

  static class Vast {
    static Problem<Kiosk> problem() {
      return Kiosk.problem(30);
    }

    @ParameterizedTest
    @ScenarioSource(value = "problem", sample = 7)
    void sampled(Kiosk kiosk) {
      assertThat(kiosk.served(29)).isTrue();
    }

    @ParameterizedTest
    @ScenarioSource("problem")
    void tooMany(Kiosk kiosk) {
      assertThat(kiosk.served(29)).isTrue();
    }

    @ParameterizedTest
    @ScenarioSource("porblem")
    void misspelt(Kiosk kiosk) {
      assertThat(kiosk.served(29)).isTrue();
    }
  }

  private static EngineExecutionResults run(Class<?> tests) {
    return EngineTestKit.engine("junit-jupiter").selectors(selectClass(tests)).execute();
  }

  @Test
  void runsOnceForEachScenarioUnderItsName() {
    Events tests = run(Listed.class).testEvents();
    assertThat(tests.succeeded().count()).isEqualTo(8);
    assertThat(tests.failed().map(event -> event.getTestDescriptor().getDisplayName()))
        .singleElement()
        .asString()
        .contains("demand[0] = 2, demand[1] = 2");
  }

  @Test
  void samplesAVastTreeAndRefusesToListIt() {
    EngineExecutionResults results = run(Vast.class);
    assertThat(results.testEvents().succeeded().count()).isEqualTo(7);
    assertThat(
            results
                .containerEvents()
                .failed()
                .map(
                    event ->
                        event
                            .getRequiredPayload(TestExecutionResult.class)
                            .getThrowable()
                            .orElseThrow()
                            .getMessage()))
        .hasSize(2)
        .anyMatch(message -> message.contains("sample = 100"))
        .anyMatch(message -> message.contains("\"porblem\") names no field"));
  }
}
