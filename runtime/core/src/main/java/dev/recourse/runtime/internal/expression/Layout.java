package dev.recourse.runtime.internal.expression;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** Some expressions laid out in slots, arguments first, for evaluators that work on arrays. */
final class Layout {
  private static final int SPARSEST_TABLE = 8;
  private static final int[] NO_SLOTS = {};

  final Node[] nodes;

  /** The slots of each node's arguments: none for a node that is not looked into. */
  final int[][] arguments;

  private final int[] ids;

  /** By id, one past each slot. It is empty where the nodes are too few of their graph's to pay. */
  private final int[] table;

  Layout(Collection<Node> roots, Predicate<Node> isLeaf) {
    nodes = NodeSet.reachable(roots, node -> true, isLeaf.negate()).toArray(Node.NO_ARGUMENTS);
    ids = Arrays.stream(nodes).mapToInt(Node::id).toArray();
    int span = ids.length == 0 ? 0 : ids[ids.length - 1] + 1;
    table = new int[span / SPARSEST_TABLE <= ids.length ? span : 0];
    for (int slot = 0; slot < ids.length && table.length > 0; slot++) {
      table[ids[slot]] = slot + 1;
    }
    arguments = new int[nodes.length][];
    for (int slot = 0; slot < nodes.length; slot++) {
      int arity = isLeaf.test(nodes[slot]) ? 0 : nodes[slot].arity();
      arguments[slot] = arity == 0 ? NO_SLOTS : new int[arity];
      for (int i = 0; i < arguments[slot].length; i++) {
        arguments[slot][i] = slot(nodes[slot].argument(i));
      }
    }
  }

  /** The slot of a node, or a negative number if the roots do not read it. */
  int slot(Node node) {
    return node.id() < table.length ? table[node.id()] - 1 : Arrays.binarySearch(ids, node.id());
  }

  List<Node> nodeList() {
    return Collections.unmodifiableList(Arrays.asList(nodes));
  }
}
