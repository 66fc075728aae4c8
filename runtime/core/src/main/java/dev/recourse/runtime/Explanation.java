package dev.recourse.runtime;

import dev.recourse.runtime.internal.explain.Findings;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Why a solve has no policy. Its {@code toString()} tells all of it in words. */
public sealed interface Explanation permits Findings {
  /**
   * How near any policy comes to a chance constraint, or to a limit on a measure.
   *
   * @param name the method and its indices, such as {@code served(2)}
   * @param reachable the best probability, or value of the measure, that was found
   * @param proven whether it is proven that no policy does better
   */
  record Shortfall(String name, double required, double reachable, boolean proven) {}

  /**
   * What is proven unable to hold together, within the decisions' declared bounds: constraints by
   * method and indices, such as {@code served(2)}, and decisions that are fixed or robust, such as
   * {@code order[0]}. It is empty for an unbounded result.
   */
  List<String> conflict();

  /** Whether it is proven that every member of the conflict is needed for it. */
  boolean isMinimal();

  /**
   * The scenarios that show the conflict, each as the stochastic values that matter, by name. There
   * are several where a decision cannot suit them all. For a chance constraint, it is the likeliest
   * in which the best policy misses. It is empty where none stands out.
   */
  List<Map<String, Object>> scenarios();

  /** The best that can be reached for each chance constraint or limit in the conflict. */
  List<Shortfall> shortfalls();

  /** For an unbounded result, a decision that can grow without end, if the engine found one. */
  Optional<String> unboundedDecision();
}
