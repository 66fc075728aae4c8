package dev.recourse.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  @Test
  void listsTheExamplesWhenNoneIsNamed() {
    Run run = Run.of();
    assertThat(run.exitCode()).isZero();
    assertThat(run.out()).contains("inventory", "books", "templates", "schedule", "qbf");
  }

  @Test
  void suggestsTheNearestName() {
    Run run = Run.of("inventry");
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("Did you mean", "inventory");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "inventory --periods 0 | --periods must be at least 1",
        "inventory --robust all | LEVELS, CYCLES, ORDERS",
        "inventory --robust levels --service-level 0.9 | not both",
        "inventory --service-level 90 | served",
        "inventory --mean-deviation -1 | lambda",
        "inventory --time-limit -1 | time limit",
        "inventory --scenarios none.csv | There is no file none.csv.",
        "qbf --clauses 0 | not a clause"
      })
  void explainsBadInputWithoutAStackTrace(String arguments, String message) {
    Run run = Run.of(arguments.split(" ", -1));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void usesTheEngineThatIsNamed() {
    assertThat(Run.of("inventory", "--periods", "1", "--engine", "expanded").out())
        .contains("with EXPANDED");
  }
}
