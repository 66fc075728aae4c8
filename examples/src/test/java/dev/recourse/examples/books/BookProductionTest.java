package dev.recourse.examples.books;

import static dev.recourse.junit.RecourseAssertions.assertOptimal;
import static dev.recourse.junit.RecourseAssertions.assertProbabilityAtLeast;

import dev.recourse.runtime.Solution;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BookProductionTest {
  private static final Duration UNHURRIED = Duration.ofMinutes(10);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void meetsDemandInEveryQuarter(int quarters) {
    Solution<BookProduction> plan = BookProduction.problem(quarters).timeLimit(UNHURRIED).solve();
    assertOptimal(plan);
    for (int quarter : IntStream.range(0, quarters).toArray()) {
      assertProbabilityAtLeast(plan, books -> books.demandMet(quarter), 0.8);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 5, 3", "2, 29, 9"})
  void carriesTheLeastStock(int quarters, double numerator, double denominator) {
    assertOptimal(
        LeanBookProduction.of(quarters).timeLimit(UNHURRIED).solve(),
        numerator / denominator,
        1e-9);
  }
}
