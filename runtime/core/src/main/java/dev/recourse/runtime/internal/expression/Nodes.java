package dev.recourse.runtime.internal.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Walks over nodes, without recursion. */
public final class Nodes {
  public static final Comparator<Node> BY_ID = Comparator.comparingInt(Node::id);

  private Nodes() {}

  /** The roots and all that they read, arguments first. */
  public static List<Node> reachable(Collection<Node> roots) {
    return reachable(roots, node -> true);
  }

  /**
   * As {@link #reachable(Collection)}, but neither listing nor entering the nodes that fail a test.
   */
  public static List<Node> reachable(Collection<Node> roots, Predicate<Node> enters) {
    return NodeSet.reachable(roots, enters, node -> true);
  }

  /** The continuous decisions that a number moves with, and not only through a condition. */
  public static List<Node> continuousDecisions(Node root) {
    return reachable(List.of(root), node -> node.isDecided() && !node.isIntegral()).stream()
        .filter(node -> node.op() == Op.DECISION)
        .toList();
  }

  /** Visits the weighted terms of any node, seen as a sum. The {@link #offset} is left out. */
  public static void forEachTerm(Node node, ObjDoubleConsumer<Node> action) {
    if (node.op() == Op.SUM) {
      for (int i = 0; i < node.arity(); i++) {
        action.accept(node.argument(i), node.coefficient(i));
      }
    } else if (!node.isConstant()) {
      action.accept(node, 1);
    }
  }

  /** The constant term of any node, seen as a sum. */
  public static double offset(Node node) {
    return node.op() == Op.SUM || node.isConstant() ? node.constant() : 0;
  }

  /** Conditions that all hold exactly when the given one does, as small as its form allows. */
  public static List<Node> conjuncts(Graph graph, Node condition) {
    List<Node> found = new ArrayList<>();
    Set<Node> seen = new HashSet<>();
    Deque<Node> pending = new ArrayDeque<>(List.of(condition));
    while (!pending.isEmpty()) {
      Node node = pending.remove();
      if (!seen.add(node) || node.is(1)) {
        continue;
      }
      if (node.op() == Op.AND) {
        pending.addAll(node.arguments());
      } else if (node.op() == Op.NOT && node.argument(0).op() == Op.OR) {
        node.argument(0).arguments().forEach(option -> pending.add(graph.not(option)));
      } else {
        found.add(node);
      }
    }
    return found;
  }

  /**
   * Copies expressions into a graph, with each decision and random variable replaced by what {@code
   * variables} gives for it.
   */
  public static List<Node> substitute(
      List<Node> roots, Graph target, UnaryOperator<Node> variables) {
    Map<Node, Node> copies = new HashMap<>();
    UnaryOperator<Node> copyOf = node -> Objects.requireNonNull(copies.get(node));
    for (Node node : reachable(roots)) {
      boolean variable = node.op() == Op.DECISION || node.op() == Op.RANDOM;
      copies.put(node, variable ? variables.apply(node) : target.rebuild(node, copyOf));
    }
    return roots.stream().map(copyOf).toList();
  }

  /**
   * By node id, the latest time of any variable that each of the nodes reads, or 0. They must be
   * listed arguments first.
   */
  public static int[] latest(
      List<Node> nodes, IntUnaryOperator decisionTime, IntUnaryOperator randomTime) {
    int[] times = new int[nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).id() + 1];
    for (Node node : nodes) {
      int time =
          switch (node.op()) {
            case DECISION -> decisionTime.applyAsInt(node.index());
            case RANDOM -> randomTime.applyAsInt(node.index());
            default -> 0;
          };
      for (Node argument : node.arguments) {
        time = Math.max(time, times[argument.id()]);
      }
      times[node.id()] = time;
    }
    return times;
  }

  /**
   * Whether a number reads an infinite constant or, if those count, an opaque call that could give
   * one.
   */
  public static boolean mayBeInfinite(Node root, boolean throughCalls) {
    return reachable(List.of(root), node -> !node.isBoolean()).stream()
        .anyMatch(
            node ->
                Double.isInfinite(offset(node))
                    || (throughCalls && node.op() == Op.OBSERVED && !node.isIntegral()));
  }
}
