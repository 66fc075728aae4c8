package dev.recourse.examples.templates;

import static dev.recourse.junit.RecourseAssertions.assertOptimal;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class TemplateDesignTest {
  private static final Duration UNHURRIED = Duration.ofMinutes(10);

  @Test
  void certainDemandTakesThePublishedRuns() {
    assertOptimal(FewestRuns.problem(0).timeLimit(UNHURRIED).solve(), 418, 0);
  }

  @Test
  void uncertainDemandTakesMore() {
    assertOptimal(FewestRuns.problem(20).timeLimit(UNHURRIED).solve(), 435, 0);
  }

  @Test
  void wasteCannotBeAvoided() {
    assertOptimal(LeastWaste.problem(20).timeLimit(UNHURRIED).solve(), 170.75, 1e-6);
  }
}
