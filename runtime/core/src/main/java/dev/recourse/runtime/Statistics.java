package dev.recourse.runtime;

import java.io.Serializable;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;

/**
 * How a solve went.
 *
 * @param engine the engine that gave the result; {@code AUTO} only if the solve stopped before one
 *     was chosen
 * @param reason why that engine, in words
 * @param scenarios how many the tree has; an estimate for some very large trees of conditional laws
 * @param replayedScenarios on how many the policy was checked against the model's methods
 * @param work what the engines counted, such as states or search nodes; the names may change
 *     between releases
 */
public record Statistics(
    Engine engine,
    String reason,
    double scenarios,
    int replayedScenarios,
    Duration buildTime,
    Duration searchTime,
    Duration replayTime,
    Map<String, Long> work)
    implements Serializable {
  public Duration totalTime() {
    return buildTime.plus(searchTime).plus(replayTime);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s in %.2f s with %s, because %s",
        count(),
        totalTime().toNanos() / 1e9,
        engine,
        reason);
  }

  private String count() {
    if (Double.isInfinite(scenarios)) {
      return "over 1e308 scenarios";
    }
    return scenarios == 1
        ? "1 scenario"
        : String.format(
            Locale.ROOT, scenarios < 1e15 ? "%.0f scenarios" : "%.2e scenarios", scenarios);
  }
}
