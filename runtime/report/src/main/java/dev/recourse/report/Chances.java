package dev.recourse.report;

import dev.recourse.runtime.ChanceResult;
import dev.recourse.runtime.Estimate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** What the policy achieves for each chance constraint, beside its target. */
final class Chances {
  private static final int MOST_SHOWN = 60;

  private Chances() {}

  static void write(Page page, List<ChanceResult> chances) {
    if (chances.isEmpty()) {
      return;
    }
    Set<ChanceResult> tightest =
        chances.stream()
            .sorted(
                Comparator.comparingDouble(it -> Math.abs(it.probability().value() - it.target())))
            .limit(MOST_SHOWN)
            .collect(Collectors.toSet());
    page.section(
        "Chances",
        "Chance constraints",
        "These need not hold in every scenario. Each bar is how often one does under this plan, and the mark is its target.",
        () -> {
          page.html.in(
              "ul.chances",
              () ->
                  chances.stream()
                      .filter(tightest::contains)
                      .forEach(chance -> page.html.in("li", () -> row(page, chance))));
          if (chances.size() > MOST_SHOWN) {
            page.html.put(
                "p.note",
                "These are the "
                    + MOST_SHOWN
                    + " of "
                    + Words.number(chances.size())
                    + " that are nearest to their targets.");
          }
          Estimate any = chances.get(0).probability();
          if (!any.isExact()) {
            page.html.put(
                "p.note",
                "These rest on a random sample of "
                    + Words.count(any.sampleSize(), "scenario")
                    + ", so one may seem to miss its target by a standard error (±) or two.");
          }
        });
  }

  private static void row(Page page, ChanceResult chance) {
    Html html = page.html;
    Estimate achieved = chance.probability();
    html.put("span.name", page.names.of(chance.name()));
    html.in(
        "span.meter",
        () -> {
          html.put("span.fill", "", "style", "width:" + length(achieved.value()));
          html.put("span.mark", "", "style", "left:" + length(chance.target()));
        },
        "aria-hidden",
        "true");
    html.put(
        "strong",
        Words.percent(achieved.value())
            + (achieved.isExact() ? "" : " ± " + Words.digits(100 * achieved.standardError(), 2)));
    String comparison =
        switch (chance.comparison()) {
          case EQUAL -> "exactly";
          case NOT_EQUAL -> "other than";
          default -> Words.of(chance.comparison().name().toLowerCase(Locale.ROOT));
        };
    html.put("span.target", "target: " + comparison + " " + Words.percent(chance.target()));
  }

  private static String length(double share) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * Math.min(1, Math.max(0, share)));
  }
}
