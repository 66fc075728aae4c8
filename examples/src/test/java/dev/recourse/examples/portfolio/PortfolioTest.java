package dev.recourse.examples.portfolio;

import static dev.recourse.junit.RecourseAssertions.assertDecision;
import static dev.recourse.junit.RecourseAssertions.assertOptimal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.examples.Run;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Solution;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PortfolioTest {
  @Test
  void investsAsPublished() {
    Solution<Portfolio> plan = Portfolio.textbook().solve();
    assertOptimal(plan, -1.514085, 1e-6);
    assertDecision(plan, PortfolioModel.stock(0), 41.4793, 1e-4);
  }

  @Test
  void solvesTheLargerTrees() {
    assertOptimal(Portfolio.small().solve(), -5.199529, 1e-6);
    assertOptimal(Portfolio.large().timeLimit(Duration.ofMinutes(10)).solve(), 5.332019, 1e-6);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "MIP"})
  void solvesThePapersInWholeNumbers(Engine engine) {
    assertOptimal(WholePortfolio.problem().engine(engine).solve(), -14.25, 1e-9);
  }

  @Test
  void theCommandSolvesTheVariantThatIsNamed() {
    assertThat(Run.of("portfolio", "--variant", "small").out()).contains("OPTIMAL", "-5.199529");
  }
}
