package dev.recourse.report;

import dev.recourse.runtime.internal.api.Plan;
import dev.recourse.runtime.internal.scenario.Timeline;
import dev.recourse.runtime.internal.stored.PolicyGraph;
import dev.recourse.runtime.internal.stored.PolicyGraph.Step;
import dev.recourse.runtime.internal.template.Law;
import dev.recourse.runtime.internal.template.RandomVariable;
import dev.recourse.runtime.internal.template.Template;
import dev.recourse.runtime.internal.template.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The policy as data for a tree to unfold. Situations that act alike are sent once, and where the
 * policy is too large even so, the likeliest are kept.
 */
final class PolicyTree {
  /** The most decisions and branches in a page, which is about half a megabyte. */
  private static final int BUDGET = 60_000;

  private static final int MOST_BRANCHES = 1_000;
  private static final int MOST_DECISIONS = 200;

  private record Reached(int level, Step step, double probability) {}

  private final Page page;
  private final Template template;
  private final Timeline timeline;
  private final List<List<Step>> levels;
  private final Map<Step, Integer> kept = new LinkedHashMap<>();
  private final List<Reached> nodes = new ArrayList<>();
  private final Map<Law, int[]> shownBranches = new HashMap<>();
  private final Map<Law, Integer> lawNumbers = new HashMap<>();
  private final List<Map<String, Object>> laws = new ArrayList<>();

  private PolicyTree(Page page, Plan<?> plan) {
    this.page = page;
    template = plan.model().original();
    timeline = plan.model().timeline();
    levels = PolicyGraph.of(plan.model().tree(), plan.policy());
  }

  static void write(Page page, Plan<?> plan) {
    if (plan.model().timeline().lastDecisionLevel() > 0) {
      new PolicyTree(page, plan).write();
    }
  }

  private void write() {
    keepLikeliest();
    int all = levels.stream().mapToInt(List::size).sum();
    List<Map<String, Object>> described = nodes.stream().map(this::describe).toList();
    boolean branches = all > levels.size();
    page.section(
        "Later decisions",
        "What to do later",
        branches
            ? "The plan adapts. Open the line that matches what happened, to see the decisions that follow."
            : "The later decisions are the same whatever happens.",
        () -> {
          page.figure(
              "tree",
              "The policy as a tree",
              Map.of(
                  "levels",
                  IntStream.range(0, levels.size()).mapToObj(this::describeLevel).toList(),
                  "nodes",
                  described,
                  "laws",
                  laws));
          if (nodes.size() < all) {
            page.html.put(
                "p.note",
                "To keep this page small, it holds "
                    + Words.number(nodes.size())
                    + " of the plan’s "
                    + Words.count(all, "situation")
                    + ", the likeliest first. The saved policy has them all.");
          }
        });
  }

  private void keepLikeliest() {
    Map<Step, Double> chance = new HashMap<>(Map.of(levels.get(0).get(0), 1.0));
    for (List<Step> level : levels) {
      for (Step step : level) {
        Law law = step.law();
        for (int i = 0; i < step.next().size(); i++) {
          chance.merge(
              step.next().get(i),
              chance.getOrDefault(step, 0.0) * (law == null ? 1 : law.probability(i)),
              Double::sum);
        }
      }
    }
    PriorityQueue<Reached> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(Reached::probability)
                .reversed()
                .thenComparingInt(Reached::level)
                .thenComparingInt(it -> it.step().number()));
    queue.add(new Reached(0, levels.get(0).get(0), 1));
    for (int spent = 0; spent < BUDGET && !queue.isEmpty(); ) {
      Reached reached = queue.remove();
      Step step = reached.step();
      if (kept.putIfAbsent(step, nodes.size()) == null) {
        nodes.add(reached);
        List<Step> next = shownNext(step);
        spent += 2 + Math.min(step.decisions().length, MOST_DECISIONS) + next.size();
        next.forEach(
            child ->
                queue.add(
                    new Reached(reached.level() + 1, child, chance.getOrDefault(child, 0.0))));
      }
    }
  }

  private List<Step> shownNext(Step step) {
    Law law = step.law();
    return law == null
        ? step.next()
        : Arrays.stream(shown(law)).mapToObj(step.next()::get).toList();
  }

  /** The likeliest branches of a law, in its own order. Ties are broken evenly across it. */
  private int[] shown(Law law) {
    return shownBranches.computeIfAbsent(
        law,
        key ->
            IntStream.range(0, law.size())
                .boxed()
                .sorted(
                    Comparator.comparingDouble(law::probability)
                        .reversed()
                        .thenComparing(Integer::reverse, Integer::compareUnsigned))
                .limit(MOST_BRANCHES)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray());
  }

  private Map<String, Object> describeLevel(int level) {
    int[] decisions = timeline.decisionsAt(level);
    return Map.of(
        "decide",
            Arrays.stream(decisions)
                .limit(MOST_DECISIONS)
                .mapToObj(i -> page.names.of(template.decisions().get(i).name()))
                .toList(),
        "leftOut", Math.max(0, decisions.length - MOST_DECISIONS),
        "observe", level < timeline.depth() ? page.names.of(observed(level).name()) : "");
  }

  private RandomVariable observed(int level) {
    return template.randoms().get(timeline.randomAt(level));
  }

  private Map<String, Object> describe(Reached node) {
    int[] decisions = timeline.decisionsAt(node.level());
    Law law = node.step().law();
    return Map.of(
        "at", node.level(),
        "do",
            IntStream.range(0, Math.min(decisions.length, MOST_DECISIONS))
                .mapToObj(
                    i ->
                        text(
                            template.decisions().get(decisions[i]).type(),
                            node.step().decisions()[i]))
                .toList(),
        "law",
            law == null
                ? -1
                : lawNumbers.computeIfAbsent(law, key -> add(law, observed(node.level()).type())),
        "next", shownNext(node.step()).stream().map(next -> kept.getOrDefault(next, -1)).toList());
  }

  private int add(Law law, ValueType type) {
    int[] shown = shown(law);
    laws.add(
        Map.of(
            "values",
            Arrays.stream(shown).mapToObj(i -> text(type, law.value(i))).toList(),
            "chances",
            Arrays.stream(shown).mapToObj(i -> (float) law.probability(i)).toList(),
            "ordered",
            type.isNumeric()
                && shown.length == law.size()
                && IntStream.range(1, law.size()).allMatch(i -> law.value(i - 1) < law.value(i)),
            "leftOut",
            law.size() - shown.length));
    return laws.size() - 1;
  }

  private String text(ValueType type, double encoded) {
    return Words.value(type.decode(encoded, template.symbols()));
  }
}
