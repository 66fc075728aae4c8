package dev.recourse.runtime.internal.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Some expressions laid out in slots, arguments first, for evaluators that work on arrays. */
final class Layout {
  private static final int SPARSEST_TABLE = 8;

  final Node[] nodes;

  /** The slots of each node's arguments: none for a node that is not looked into. */
  final int[][] arguments;

  private final int[] ids;

  /** By id, one past each slot. It is empty where the nodes are too few of their graph's to pay. */
  private final int[] table;

  Layout(Collection<Node> roots, Predicate<Node> isLeaf) {
    Set<Node> seen = new HashSet<>(roots);
    List<Node> found = new ArrayList<>(seen);
    for (int next = 0; next < found.size(); next++) {
      Node node = found.get(next);
      for (Node argument : isLeaf.test(node) ? Node.NO_ARGUMENTS : node.arguments) {
        if (seen.add(argument)) {
          found.add(argument);
        }
      }
    }
    nodes = Nodes.inOrder(found).toArray(Node.NO_ARGUMENTS);
    ids = Arrays.stream(nodes).mapToInt(Node::id).toArray();
    int span = ids.length == 0 ? 0 : ids[ids.length - 1] + 1;
    table = new int[span / SPARSEST_TABLE <= ids.length ? span : 0];
    for (int slot = 0; slot < ids.length && table.length > 0; slot++) {
      table[ids[slot]] = slot + 1;
    }
    arguments = new int[nodes.length][];
    for (int slot = 0; slot < nodes.length; slot++) {
      arguments[slot] = new int[isLeaf.test(nodes[slot]) ? 0 : nodes[slot].arity()];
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
