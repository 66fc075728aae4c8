package dev.recourse.examples.farm;

import static dev.recourse.examples.farm.FarmModel.crops;
import static dev.recourse.junit.RecourseAssertions.assertDecision;
import static dev.recourse.junit.RecourseAssertions.assertOptimal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.examples.Run;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FarmTest {
  @Test
  void plantsAsPublished() {
    Solution<Farm> plan = Farm.textbook().solve();
    assertOptimal(plan, 108_390, 1e-6);
    assertDecision(plan, crops(0).acres(0), 170, 1e-6);
    assertDecision(plan, crops(1).acres(0), 80, 1e-6);
    assertDecision(plan, crops(2).acres(0), 250, 1e-6);
  }

  @Test
  void thePlanForMeanWeatherEarnsLess() {
    Solution<Farm> forTheMean = Farm.problem(1, 1).solve();
    Problem<Farm> problem = Farm.textbook();
    for (int crop = 0; crop < 3; crop++) {
      problem = problem.fix(crops(crop).acres(0), forTheMean.get(crops(crop).acres(0)));
    }
    assertOptimal(problem.solve(), 107_240, 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"1, 102008.6316", "4, 410732.8816"})
  void tenWeathersMakeALinearProgram(int years, double profit) {
    Solution<Farm> plan = Farm.tenWeathers(years).timeLimit(Duration.ofMinutes(10)).solve();
    assertOptimal(plan, profit, 1e-4);
    assertThat(plan.statistics().work()).containsEntry("integer columns", 0L);
  }

  @Test
  void theCommandPrintsThePlanAndWritesTheModel(@TempDir Path folder) {
    Path file = folder.resolve("farm.lp");
    Run run = Run.of("farm", "--solver", "glop", "--lp", file.toString());
    assertThat(run.out()).contains("108390", "170.0 acres of wheat");
    assertThat(file).content().contains("crops(2).acres(0)");
  }
}
