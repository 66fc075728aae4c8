package dev.recourse.report;

import dev.recourse.runtime.Status;
import dev.recourse.runtime.analysis.Figure;
import dev.recourse.runtime.analysis.Frontier;
import dev.recourse.runtime.analysis.ReductionStudy;
import dev.recourse.runtime.analysis.ValueOfInformation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The sections for the value of information, a frontier and a reduction study. */
final class Analyses {
  private static final int MOST_DECISIONS = 4;

  private Analyses() {}

  static void write(Page page, ValueOfInformation value) {
    List<Figure> figures = List.copyOf(value.figures().values());
    Html html = page.html;
    page.section(
        "Uncertainty",
        "What the uncertainty costs",
        "The plan, compared with knowing the future and with ignoring the uncertainty.",
        () -> {
          html.in(
              "div.pair",
              () -> {
                tile(
                    html,
                    "A perfect forecast would be worth (EVPI)",
                    figures.get(3),
                    "No forecast or survey is worth paying more for.");
                tile(
                    html,
                    "Planning for uncertainty gains (VSS)",
                    figures.get(4),
                    Double.isInfinite(figures.get(4).value())
                        ? "Planning for the average gives no plan that works in every scenario."
                        : "This is lost by starting with a plan made for the average.");
              });
          html.table(
              List.of("", "Result"),
              List.of(
                  List.of("Knowing the future (wait and see)", text(figures.get(1))),
                  List.of("Planning for uncertainty", text(figures.get(0))),
                  List.of("Starting with the plan for the average", text(figures.get(2)))));
          if (!value.planForTheMean().isEmpty()) {
            html.put(
                "p.note",
                "The plan for the average starts with "
                    + decisions(page, value.planForTheMean())
                    + ".");
          }
          value.warnings().forEach(warning -> html.put("p.note", warning));
        });
  }

  private static void tile(Html html, String label, Figure figure, String meaning) {
    html.in(
        "div",
        () -> {
          html.put("h3.label", label);
          html.put("p.big", Words.number(figure.value()));
          html.put(
              "p.note",
              (Double.isNaN(figure.value()) ? "" : meaning)
                  + (figure.note().isEmpty() ? "" : " (" + figure.note() + ")"));
        });
  }

  private static String text(Figure figure) {
    if (!Double.isFinite(figure.value()) && !figure.note().isEmpty()) {
      return figure.note();
    }
    return Words.number(figure.value())
        + (figure.note().isEmpty() ? "" : " (" + figure.note() + ")");
  }

  static void write(Page page, Frontier frontier) {
    boolean lambda = frontier.parameter() == Frontier.Parameter.LAMBDA;
    String parameter = lambda ? "Weight on risk (λ)" : "Service level";
    String risk =
        lambda ? "Risk (mean distance from the average)" : "Risk (greatest chance of a miss)";
    Function<Double, String> share = lambda ? Words::number : Words::percent;
    Map<List<Double>, List<String>> places = new LinkedHashMap<>();
    List<List<String>> rows = new ArrayList<>();
    for (Frontier.Point point : frontier.points()) {
      String name = share.apply(point.parameter());
      if (point.hasPolicy()) {
        places
            .computeIfAbsent(List.of(point.risk(), point.mean()), key -> new ArrayList<>())
            .add(name);
        rows.add(
            List.of(
                name,
                Words.number(point.mean()),
                share.apply(point.risk()),
                point.status() == Status.OPTIMAL ? "yes" : "no",
                decisions(page, point.decisions())));
      } else {
        rows.add(
            List.of(
                name,
                "",
                "",
                "",
                point.status() == Status.UNKNOWN
                    ? "no plan was found in time"
                    : Words.of(point.status().name().toLowerCase(Locale.ROOT))));
      }
    }
    List<List<Object>> points = new ArrayList<>();
    places.forEach(
        (place, names) ->
            points.add(
                List.of(
                    place.get(0),
                    place.get(1),
                    (lambda ? "λ " : "")
                        + names.get(0)
                        + (names.size() > 1 ? "–" + names.get(names.size() - 1) : ""))));
    page.section(
        "Risk",
        "The price of less risk",
        "Each point is a plan. Those further left are safer, and the height shows what that does to the average result.",
        () -> {
          if (!points.isEmpty()) {
            page.figure(
                "lines",
                "The average against risk",
                Map.of(
                    "x",
                    Map.of("name", risk, "percent", !lambda),
                    "y",
                    Map.of("name", "Average result", "percent", false),
                    "labelled",
                    true,
                    "series",
                    List.of(Map.of("name", "Plans", "points", points))));
          }
          page.html.table(List.of(parameter, "Average", "Risk", "Proven", "Do now"), rows);
          frontier.warnings().forEach(warning -> page.html.put("p.note", warning));
        });
  }

  static void write(Page page, ReductionStudy study) {
    if (Double.isNaN(study.worst())) {
      page.section(
          "Fewer scenarios",
          "How many scenarios are enough",
          "The study has no results. The full problem: " + text(study.optimum()) + ".",
          () -> {});
      return;
    }
    Map<String, List<List<Object>>> byMethod = new LinkedHashMap<>();
    study.points().stream()
        .filter(
            point ->
                Double.isFinite(point.meanError())
                    && point.share() > 0
                    && Double.isFinite(point.share()))
        .sorted(Comparator.comparingDouble(ReductionStudy.Point::share))
        .forEach(
            point ->
                byMethod
                    .computeIfAbsent(point.method(), key -> new ArrayList<>())
                    .add(List.of(point.share(), point.meanError(), point.reduction())));
    page.section(
        "Fewer scenarios",
        "How many scenarios are enough",
        "Each point plans on some of the "
            + Words.count(study.scenarios(), "scenario")
            + ", and tries its first decisions on them all. An error of 0% matches the best result, "
            + text(study.optimum())
            + ", and 100% is the worst result seen, "
            + Words.number(study.worst())
            + ".",
        () -> {
          if (!byMethod.isEmpty()) {
            page.figure(
                "lines",
                "The error against the share of scenarios kept",
                Map.of(
                    "x",
                    Map.of("name", "Scenarios kept", "percent", true, "log", true),
                    "y",
                    Map.of("name", "Average error", "percent", true),
                    "labelled",
                    false,
                    "series",
                    byMethod.entrySet().stream()
                        .map(it -> Map.of("name", it.getKey(), "points", it.getValue()))
                        .toList()));
          }
          int infeasible = study.points().stream().mapToInt(ReductionStudy.Point::infeasible).sum();
          if (infeasible > 0) {
            page.html.put(
                "p.note",
                "The chart leaves out "
                    + Words.count(infeasible, "trial")
                    + " whose first decisions could not meet the constraints.");
          }
          page.html.in(
              "details",
              () -> {
                page.html.put("summary", "All the figures");
                page.html.table(
                    List.of(
                        "Reduction",
                        "Kept",
                        "Trials",
                        "Infeasible",
                        "Unsolved",
                        "Average loss",
                        "Average error",
                        "Worst error",
                        "Proven"),
                    study.points().stream().map(Analyses::row).toList());
              });
          if (!study.proven()) {
            page.html.put("p.note", "Some of these solves are not proven.");
          }
        });
  }

  private static List<String> row(ReductionStudy.Point point) {
    return List.of(
        point.reduction(),
        Words.percent(point.share()),
        Words.number(point.trials()),
        Words.number(point.infeasible()),
        Words.number(point.unsolved()),
        Words.number(point.meanLoss()),
        Words.percent(point.meanError()),
        Words.percent(point.worstError()),
        Words.value(point.proven()));
  }

  private static String decisions(Page page, Map<String, Object> decisions) {
    return decisions.entrySet().stream()
        .limit(MOST_DECISIONS)
        .map(it -> page.names.of(it.getKey()) + " = " + Words.value(it.getValue()))
        .collect(
            Collectors.joining(
                ", ",
                "",
                decisions.size() > MOST_DECISIONS
                    ? " and " + (decisions.size() - MOST_DECISIONS) + " more"
                    : ""));
  }
}
