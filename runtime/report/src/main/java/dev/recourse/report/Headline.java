package dev.recourse.report;

import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Outcome;
import dev.recourse.runtime.Status;
import dev.recourse.runtime.internal.api.DefaultSolution;
import dev.recourse.runtime.internal.api.Plan;
import dev.recourse.runtime.internal.scenario.Timeline;
import dev.recourse.runtime.internal.template.DecisionVariable;
import dev.recourse.runtime.internal.template.Measures;
import dev.recourse.runtime.internal.template.Objective;
import dev.recourse.runtime.internal.template.Template;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The first screen: what to do now, what to expect of it, and whether it is proven. */
final class Headline {
  private final Page page;
  private final Html html;
  private final DefaultSolution<?> solution;
  private final Plan<?> plan;

  private Headline(Page page, DefaultSolution<?> solution) {
    this.page = page;
    html = page.html;
    this.solution = solution;
    plan = solution.plan();
  }

  static void write(Page page, DefaultSolution<?> solution) {
    Headline headline = new Headline(page, solution);
    Map<String, Object> now = headline.firstDecisions();
    page.html.in(
        now.size() > Decisions.FEW ? "div.headline.crowded" : "div.headline",
        () -> {
          page.html.in("section.card.now", () -> headline.writeNow(now));
          page.html.in("section.card.expect", headline::writeExpectation);
          page.html.in(
              solution.status() == Status.OPTIMAL ? "section.verdict.good" : "section.verdict.open",
              headline::writeVerdict);
        });
    Method.writeWarnings(page, solution.warnings());
  }

  private Map<String, Object> firstDecisions() {
    Template template = plan.model().original();
    int[] indices = plan.model().timeline().decisionsAt(0);
    Map<String, Object> decided = new LinkedHashMap<>();
    for (int i = 0; i < indices.length; i++) {
      DecisionVariable decision = template.decisions().get(indices[i]);
      decided.put(
          decision.name(),
          Objects.requireNonNull(
              decision.type().decode(plan.policy().decision(i), template.symbols())));
    }
    return decided;
  }

  private void writeNow(Map<String, Object> now) {
    html.put("h2.label", "Do now");
    if (now.isEmpty()) {
      html.put("p.big", "Wait");
    } else {
      Decisions.write(page, now);
    }
    Timeline timeline = plan.model().timeline();
    int next =
        IntStream.rangeClosed(1, timeline.depth())
            .filter(level -> timeline.decisionsAt(level).length > 0)
            .findFirst()
            .orElse(0);
    if (next == 0) {
      html.put("p.note", "Nothing is left to decide later.");
      return;
    }
    List<String> awaited =
        IntStream.range(0, next)
            .mapToObj(
                at ->
                    page.names.of(
                        plan.model().original().randoms().get(timeline.randomAt(at)).name()))
            .toList();
    html.put(
        "p.note",
        (now.isEmpty() ? "The first decision comes" : "The next decision comes")
            + " once "
            + (next > 3
                ? awaited.get(0) + " and " + (next - 1) + " more values"
                : String.join(" and ", awaited))
            + (next == 1 ? " is known." : " are known."));
  }

  private void writeExpectation() {
    Objective objective = plan.model().original().objective();
    Outcome outcome = plan.outcome();
    if (objective == null || outcome == null) {
      html.put("h2.label", "Result");
      html.put("p.big", "Feasible");
      html.put(
          "p.note",
          "The model has no cost or profit to improve: it asks only for a plan that meets its constraints.");
      return;
    }
    boolean byMean = Measures.isMean(objective.measure());
    if (Words.isEvent(objective)) {
      html.put("h2.label", Words.sentence(Words.goal(objective)));
      html.put("p.big", Words.percent(plan.objective()));
      return;
    }
    boolean certain = outcome.isExact() && outcome.min() == outcome.max();
    html.put("h2.label", Words.sentence((certain ? "" : "expected ") + Words.quantity(objective)));
    html.put(
        "p.big",
        byMean
            ? Words.number(plan.objective())
            : (outcome.isExact() ? "" : "≈ ") + Words.number(outcome.mean()));
    if (certain) {
      html.put("p.note", "It is the same in every scenario.");
    } else {
      boolean always =
          outcome.isExact()
              && outcome.quantile(0.05) == outcome.min()
              && outcome.quantile(0.95) == outcome.max();
      html.put(
          "p.note",
          (always ? "It is always between " : "At least 9 times in 10 it is between ")
              + Words.number(outcome.quantile(0.05))
              + " and "
              + Words.number(outcome.quantile(0.95))
              + (outcome.isExact() ? "." : ", by a sample."));
    }
    if (!byMean) {
      html.put(
          "p.note",
          "The plan was chosen for its "
              + Words.goal(objective)
              + ", which is "
              + Words.number(plan.objective())
              + ".");
    }
  }

  private void writeVerdict() {
    Objective objective = plan.model().original().objective();
    String scenarios = Words.count(solution.statistics().scenarios(), "scenario");
    if (objective == null) {
      html.put("strong", "Meets every constraint.");
      html.text(" The plan covers " + scenarios + ".");
      return;
    }
    boolean less = objective.direction() == Direction.MINIMIZE;
    if (solution.status() == Status.OPTIMAL) {
      html.put("strong", "Proven best.");
      html.text(
          " Across "
              + scenarios
              + ", no plan that meets the constraints has a "
              + (less ? "lower " : "higher ")
              + Words.goal(objective)
              + ".");
      return;
    }
    html.put("strong", "Not proven best.");
    html.text(" This plan meets every constraint, but a better one may exist");
    double bound = solution.bound();
    if (!Double.isFinite(bound)) {
      html.text(", and it is not known by how much.");
      return;
    }
    double room = Math.abs(plan.objective() - bound);
    html.text(
        ". None can do better than "
            + (Words.isEvent(objective)
                ? Words.percent(bound) + "."
                : Words.number(bound)
                    + ", so at most "
                    + Words.number(room)
                    + " could be gained."));
  }
}
