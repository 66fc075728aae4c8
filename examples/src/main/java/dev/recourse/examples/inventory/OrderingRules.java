package dev.recourse.examples.inventory;

import dev.recourse.runtime.Outcome;
import dev.recourse.runtime.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;

/** Puts an inventory policy as a buyer would: when to order, how much, and up to what level. */
final class OrderingRules {
  private static final int MOST_PERIODS = 8;
  private static final int NO_ORDER = Integer.MIN_VALUE;

  private OrderingRules() {}

  static List<String> of(Solution<? extends Inventory> plan, int periods) {
    List<String> lines = new ArrayList<>();
    for (int t = 0; t < Math.min(periods, MOST_PERIODS); t++) {
      lines.add("period " + (t + 1) + ": " + rule(plan, t));
    }
    if (periods > MOST_PERIODS) {
      lines.add("... and " + (periods - MOST_PERIODS) + " more");
    }
    return lines;
  }

  private static String rule(Solution<? extends Inventory> plan, int t) {
    Outcome ordering = plan.outcome(m -> m.order[t] > 0 ? 1 : 0);
    String sampled = ordering.isExact() ? "" : " (sampled)";
    if (ordering.max() == 0) {
      return "no order" + sampled;
    }
    String rule =
        "order "
            + whenOrdering(plan, t, m -> m.order[t])
            + ", up to a level of "
            + whenOrdering(plan, t, m -> m.available(t));
    if (ordering.min() == 0) {
      rule += ", from a stock of " + whenOrdering(plan, t, m -> m.available(t) - m.order[t]);
      rule +=
          String.format(
              Locale.ROOT, "; otherwise none (%.1f%% of the time)", 100 * (1 - ordering.mean()));
    }
    return rule + sampled;
  }

  /** The range of a quantity over the scenarios in which the period has an order. */
  private static String whenOrdering(
      Solution<? extends Inventory> plan, int t, ToIntFunction<Inventory> quantity) {
    Outcome outcome = plan.outcome(m -> m.order[t] > 0 ? quantity.applyAsInt(m) : NO_ORDER);
    IntSummaryStatistics range =
        Arrays.stream(outcome.values())
            .mapToInt(value -> (int) value)
            .filter(value -> value != NO_ORDER)
            .summaryStatistics();
    return range.getMin() + (range.getMin() == range.getMax() ? "" : ".." + range.getMax());
  }
}
