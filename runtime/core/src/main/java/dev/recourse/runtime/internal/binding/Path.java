package dev.recourse.runtime.internal.binding;

import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.expression.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The conditions under which a method has come to some point, as a branch of a tree. */
final class Path {
  private final @Nullable Path parent;
  private final Node last;
  private final int depth;
  private @Nullable Node whole;

  /**
   * Two paths that come together: the one that goes on, and the test for having taken the first.
   */
  record Junction(Path path, Node first) {}

  Path(Graph graph) {
    this(null, graph.constant(true));
  }

  private Path(@Nullable Path parent, Node last) {
    this.parent = parent;
    this.last = last;
    this.depth = parent == null ? 0 : parent.depth + 1;
  }

  int length() {
    return depth;
  }

  Path and(Node condition) {
    return condition.is(1) ? this : new Path(this, condition);
  }

  Node condition(Graph graph) {
    if (whole == null) {
      whole = parent == null ? last : graph.and(parent.condition(graph), last);
    }
    return whole;
  }

  static Junction join(Path first, Path second, Graph graph) {
    List<Node> onlyFirst = new ArrayList<>();
    List<Node> onlySecond = new ArrayList<>();
    Path a = first;
    Path b = second;
    while (a != b) {
      if (a.depth >= b.depth) {
        onlyFirst.add(a.last);
        a = Objects.requireNonNull(a.parent);
      } else {
        onlySecond.add(b.last);
        b = Objects.requireNonNull(b.parent);
      }
    }
    Node tookFirst = graph.and(onlyFirst);
    Path both = a.and(graph.or(tookFirst, graph.and(onlySecond)));
    if (!onlyFirst.isEmpty() && !onlySecond.isEmpty()) {
      Node fork = onlyFirst.get(onlyFirst.size() - 1);
      if (graph.not(fork).equals(onlySecond.get(onlySecond.size() - 1))) {
        return new Junction(both, fork);
      }
    }
    return new Junction(both, tookFirst);
  }
}
