package dev.recourse.runtime.internal.expression;

import java.util.Arrays;
import java.util.Collection;

/** Some expressions laid out in slots, arguments first, for evaluators that work on arrays. */
final class Layout {
  final Node[] nodes;
  final int[][] arguments;
  private final int[] ids;

  Layout(Collection<Node> roots) {
    nodes = Nodes.reachable(roots).toArray(Node[]::new);
    ids = Arrays.stream(nodes).mapToInt(Node::id).toArray();
    arguments = new int[nodes.length][];
    for (int slot = 0; slot < nodes.length; slot++) {
      arguments[slot] = new int[nodes[slot].arity()];
      for (int i = 0; i < arguments[slot].length; i++) {
        arguments[slot][i] = slot(nodes[slot].argument(i));
      }
    }
  }

  /** The slot of a node, or a negative number if the roots do not read it. */
  int slot(Node node) {
    return Arrays.binarySearch(ids, node.id());
  }
}
