package dev.recourse.examples.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The results, as Markdown. */
final class Table {
  static final List<String> HEADING =
      List.of(
          "| case | entrant | optimum | gap | warm, s | cold, s | ratio | peak MB | target |",
          "|---|---|--:|--:|--:|--:|--:|--:|---|");

  private Table() {}

  /**
   * One row for each entrant. The ratio is its warm time over that of the first.
   *
   * @param quick whether the time limits were too short to judge the target
   */
  static List<String> rows(Case problem, List<Measurement> measurements, boolean quick) {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measured = measurements.get(i);
      String atLeast = measured.result().proven() ? "" : "> ";
      rows.add(
          Stream.of(
                  i == 0 ? problem.name() : "",
                  problem.entrants().get(i).name(),
                  optimum(measured.result()),
                  gap(measured.result()),
                  atLeast + digits(measured.warmSeconds(), 3),
                  atLeast + digits(measured.coldSeconds(), 3),
                  i == 0
                      ? ""
                      : atLeast
                          + digits(measured.warmSeconds() / measurements.get(0).warmSeconds(), 3),
                  Long.toString(Math.round(measured.megabytes())),
                  i == 0 ? verdict(problem, measurements, quick) : "")
              .collect(Collectors.joining(" | ", "| ", " |")));
    }
    return rows;
  }

  private static String verdict(Case problem, List<Measurement> measurements, boolean quick) {
    if (!problem.agrees(measurements)) {
      return "**the answers disagree**";
    }
    String missed = quick ? ": not shown" : ": **missed**";
    return problem.target().text() + (problem.target().isMet(measurements) ? ": met" : missed);
  }

  private static String optimum(Result result) {
    if (Double.isInfinite(result.lo()) && Double.isInfinite(result.hi())) {
      return "";
    }
    String lo = digits(result.lo(), 9);
    String hi = digits(result.hi(), 9);
    return lo.equals(hi) ? lo : digits(result.lo(), 6) + " to " + digits(result.hi(), 6);
  }

  private static String gap(Result result) {
    if (Double.isInfinite(result.hi() - result.lo())) {
      return result.proven() ? "" : "no result";
    }
    double size = Math.max(Math.abs(result.lo()), Math.abs(result.hi()));
    double share = size == 0 ? 0 : (result.hi() - result.lo()) / size;
    return share < 1e-9 ? "0" : digits(100 * share, 2) + "%";
  }

  private static String digits(double value, int significant) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(significant)).stripTrailingZeros().toPlainString()
        : "?";
  }
}
