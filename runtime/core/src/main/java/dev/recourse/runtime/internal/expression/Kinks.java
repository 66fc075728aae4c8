package dev.recourse.runtime.internal.expression;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Finds the convexity that the way of writing hides. {@code s > 0 ? 2 * s : 3 * s} is a minimum,
 * and so is {@code 2 * max(s, 0) - 3 * max(-s, 0)}, although its first term alone would need a
 * binary.
 */
public final class Kinks {
  private static final double NOISE = 1e-14;

  /** A weighted extreme of two arguments, by its position in a sum. They tie where the gap is 0. */
  private record Kink(int position, Node gap) {}

  private final Graph graph;

  public Kinks(Graph graph) {
    this.graph = graph;
  }

  /** An expression with all of it rewritten. */
  public Node rewrite(Node root) {
    Node[] copies = new Node[root.id() + 1];
    for (Node node : Nodes.reachable(List.of(root))) {
      copies[node.id()] = rewrite(node, argument -> copies[argument.id()]);
    }
    return copies[root.id()];
  }

  /** One node rewritten, given what has become of its arguments. */
  public Node rewrite(Node node, UnaryOperator<Node> copyOf) {
    Node copy = copy(node, copyOf);
    if (copy.op() == Op.SUM) {
      return mergeWithin(copy);
    }
    return turnsOnComparison(copy) ? asExtreme(copy) : copy;
  }

  /** Whether a node chooses between two numbers by an inequality. */
  public static boolean turnsOnComparison(Node node) {
    return node.op() == Op.CHOOSE && node.argument(0).op() == Op.NON_POSITIVE && !node.isBoolean();
  }

  private Node copy(Node node, UnaryOperator<Node> copyOf) {
    for (int i = 0; i < node.arity(); i++) {
      if (!copyOf.apply(node.argument(i)).equals(node.argument(i))) {
        return graph.rebuild(node, copyOf);
      }
    }
    return node;
  }

  /** A choice between arms that meet where its condition turns is their least or their greatest. */
  private Node asExtreme(Node choice) {
    List<Node> arms = choice.arguments().subList(1, 3);
    Node gap = graph.subtract(arms.get(0), arms.get(1));
    Node compared = choice.argument(0).argument(0);
    double ratio = ratio(gap, compared);
    if (Double.isNaN(ratio) && compared.isIntegral()) {
      // On whole numbers they may as well meet at the first value on the other side.
      ratio = ratio(gap, graph.subtract(compared, graph.constant(1)));
    }
    return Double.isNaN(ratio) ? choice : ratio > 0 ? graph.min(arms) : graph.max(arms);
  }

  private Node mergeWithin(Node sum) {
    int bends = 0;
    for (int i = 0; i < sum.arity(); i++) {
      bends |= isKink(sum.argument(i)) ? (bend(sum, i) > 0 ? 1 : 2) : 0;
    }
    if (bends != 3) {
      return sum;
    }
    Map<Tuple, List<Kink>> byPlace = new LinkedHashMap<>();
    Linear merged = graph.linear().add(sum.constant());
    for (int i = 0; i < sum.arity(); i++) {
      Node term = sum.argument(i);
      Node gap = isKink(term) ? graph.subtract(term.argument(0), term.argument(1)) : null;
      if (gap == null || gap.isConstant()) {
        merged.add(sum.coefficient(i), term);
      } else {
        byPlace.computeIfAbsent(place(gap), key -> new ArrayList<>(2)).add(new Kink(i, gap));
      }
    }
    byPlace.values().forEach(kinks -> merge(sum, kinks, merged));
    return merged.build();
  }

  private static boolean isKink(Node node) {
    return (node.op() == Op.MIN || node.op() == Op.MAX) && node.arity() == 2;
  }

  /** Positive where a term of a sum is convex, and negative where it is concave. */
  private static double bend(Node sum, int position) {
    return sum.argument(position).op() == Op.MAX
        ? sum.coefficient(position)
        : -sum.coefficient(position);
  }

  /**
   * Adds kinks at one place as a single one: the two lines that their total follows on either side.
   */
  private void merge(Node sum, List<Kink> kinks, Linear total) {
    Node gap = kinks.get(0).gap;
    if (kinks.size() == 1 || kinks.stream().anyMatch(kink -> Double.isNaN(ratio(kink.gap, gap)))) {
      kinks.forEach(kink -> total.add(sum.coefficient(kink.position), sum.argument(kink.position)));
      return;
    }
    // Keeping the weight outside keeps a scenario's probability out of the rows.
    double weight =
        kinks.stream()
            .mapToDouble(kink -> Math.abs(sum.coefficient(kink.position)))
            .min()
            .orElseThrow();
    weight = sum.isIntegral() ? 1 : weight;
    Linear above = graph.linear();
    Linear below = graph.linear();
    double bend = 0;
    for (Kink kink : kinks) {
      Node term = sum.argument(kink.position);
      double ratio = ratio(kink.gap, gap);
      int taken = (ratio > 0) == (term.op() == Op.MAX) ? 0 : 1;
      above.add(sum.coefficient(kink.position) / weight, term.argument(taken));
      below.add(sum.coefficient(kink.position) / weight, term.argument(1 - taken));
      bend += bend(sum, kink.position) * Math.abs(ratio);
    }
    List<Node> lines = List.of(above.build(), below.build());
    total.add(weight, bend > 0 ? graph.max(lines) : graph.min(lines));
  }

  /** Equal for expressions that are multiples of one another, and seldom for any others. */
  private static Tuple place(Node gap) {
    if (gap.op() != Op.SUM) {
      return new Tuple(new double[] {gap.id(), 0});
    }
    double[] key = new double[2 * gap.arity()];
    for (int i = 0; i < gap.arity(); i++) {
      key[2 * i] = gap.argument(i).id();
      key[2 * i + 1] =
          (float) ((i == 0 ? gap.constant() : gap.coefficient(i)) / gap.coefficient(0)) + 0.0;
    }
    return new Tuple(key);
  }

  /** The number that one expression is of another, or NaN if there is none. */
  private static double ratio(Node multiple, Node unit) {
    if (multiple.isConstant() || unit.isConstant() || !place(multiple).equals(place(unit))) {
      return Double.NaN;
    }
    double ratio = coefficient(multiple, 0) / coefficient(unit, 0);
    boolean same = isNear(Nodes.offset(multiple), ratio * Nodes.offset(unit));
    for (int i = 1; same && multiple.op() == Op.SUM && i < multiple.arity(); i++) {
      same = isNear(multiple.coefficient(i), ratio * unit.coefficient(i));
    }
    return same ? ratio : Double.NaN;
  }

  private static double coefficient(Node node, int position) {
    return node.op() == Op.SUM ? node.coefficient(position) : 1;
  }

  private static boolean isNear(double a, double b) {
    return Math.abs(a - b) <= NOISE * Math.abs(a);
  }
}
