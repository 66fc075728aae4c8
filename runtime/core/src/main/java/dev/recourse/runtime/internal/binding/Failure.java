package dev.recourse.runtime.internal.binding;

import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.expression.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A condition under which a traced method would throw.
 *
 * @param thrown where only the scenario can tell what is thrown, a node for its symbol
 * @param inside for a failed call, the failures within it; the condition is then that of the call
 */
record Failure(
    Node condition, Throwable cause, @Nullable Supplier<Node> thrown, @Nullable Group inside) {

  /** The failures of one call. A call that is recalled shares them, so they are never copied. */
  static final class Group {
    final List<Failure> failures = new ArrayList<>();
    private @Nullable Node any;

    Node any(Graph graph) {
      if (any == null) {
        any = graph.or(failures.stream().map(failure -> failure.whole(graph)).toList());
      }
      return any;
    }

    /** The failures one by one, leaving out the calls that were seen before. */
    List<Failure> flatten(Graph graph, Set<Group> seen) {
      List<Failure> flat = new ArrayList<>();
      flatten(graph, seen, flat);
      return flat;
    }

    private void flatten(Graph graph, Set<Group> seen, List<Failure> flat) {
      for (Failure failure : failures) {
        Group inside = failure.inside();
        if (inside == null || !failure.condition().is(1)) {
          flat.add(new Failure(failure.whole(graph), failure.cause(), failure.thrown(), null));
        } else if (seen.add(inside)) {
          inside.flatten(graph, seen, flat);
        }
      }
    }

    /** What a call that never returns throws: the last failure left no way on. */
    Throwable certainCause(Graph graph) {
      List<Failure> flat = flatten(graph, new HashSet<>());
      return flat.get(flat.size() - 1).cause();
    }
  }

  private Node whole(Graph graph) {
    return inside == null ? condition : graph.and(condition, inside.any(graph));
  }
}
