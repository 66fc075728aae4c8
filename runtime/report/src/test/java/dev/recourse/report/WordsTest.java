package dev.recourse.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "351.60892|351.61",
        "108390.4|108,390",
        "-1.514085|−1.514",
        "0.00012345|0.0001235",
        "-0.0|0"
      })
  void numbers(double value, String text) {
    assertThat(Words.number(value)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"1,100%", "0.999999,over 99.99%", "0.855,85.5%", "1e-9,under 0.01%", "0,0%"})
  void aRiskIsNeverRoundedAway(double share, String text) {
    assertThat(Words.percent(share)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"totalCost(),total cost", "netNPV(),net NPV", "MachineSchedule,machine schedule"})
  void identifiers(String identifier, String words) {
    assertThat(Words.of(identifier)).isEqualTo(words);
  }
}
