package dev.recourse.ortools.internal.linear;

import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.expression.Linear;
import dev.recourse.runtime.internal.expression.Node;
import dev.recourse.runtime.internal.expression.Nodes;
import dev.recourse.runtime.internal.expression.Op;
import dev.recourse.runtime.internal.expression.Tuple;
import dev.recourse.runtime.internal.template.Formula;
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
final class Kinks {
  private static final double NOISE = 1e-14;

  /** A weighted extreme of two arguments, by its position in a sum. They tie where the gap is 0. */
  private record Kink(int position, Node gap) {}

  private final Formulation model;
  private final Graph graph;

  private Kinks(Formulation model) {
    this.model = model;
    graph = model.graph;
  }

  static Formulation merged(Formulation model, Uses uses, Runnable checkpoint) {
    Kinks kinks = new Kinks(model);
    Node[] copies = new Node[uses.size()];
    UnaryOperator<Node> copyOf = node -> copies[node.id()];
    for (int id = 0; id < copies.length; id++) {
      Node node = model.graph.node(id);
      if (uses.side(id) != 0) {
        checkpoint.run();
        copies[id] = kinks.rewrite(kinks.copy(node, copyOf));
      }
    }
    Formulation merged = model.withConstraints(List.of());
    for (Formula constraint : model.constraints) {
      Node node = constraint.node();
      merged.require(
          constraint.name(),
          Uses.isRow(node) ? Uses.rebuildRow(model.graph, node, copyOf) : copyOf.apply(node));
    }
    merged.cost = model.cost.withNode(copyOf.apply(model.cost.node()));
    return merged;
  }

  private Node copy(Node node, UnaryOperator<Node> copyOf) {
    for (int i = 0; i < node.arity(); i++) {
      if (!copyOf.apply(node.argument(i)).equals(node.argument(i))) {
        return graph.rebuild(node, copyOf);
      }
    }
    return node;
  }

  private Node rewrite(Node node) {
    return switch (node.op()) {
      case CHOOSE -> asExtreme(node);
      case SUM -> mergeWithin(node);
      default -> node;
    };
  }

  /** A choice between arms that meet where its condition turns is their least or their greatest. */
  private Node asExtreme(Node choice) {
    Node condition = choice.argument(0);
    if (condition.op() != Op.NON_POSITIVE || choice.isBoolean()) {
      return choice;
    }
    List<Node> arms = choice.arguments().subList(1, 3);
    Node gap = graph.subtract(arms.get(0), arms.get(1));
    Node compared = condition.argument(0);
    double ratio = ratio(gap, compared);
    if (Double.isNaN(ratio) && compared.isIntegral()) {
      // On whole numbers they may as well meet at the first value on the other side.
      ratio = ratio(gap, graph.subtract(compared, graph.constant(1)));
    }
    return Double.isNaN(ratio)
        ? asFixedCharge(choice, compared)
        : ratio > 0 ? graph.min(arms) : graph.max(arms);
  }

  /** In {@code x > 0 ? 9 + 2 * x : 0}, where x cannot be negative, the 2x needs no condition. */
  private Node asFixedCharge(Node choice, Node amount) {
    if (amount.op() != Op.DECISION || model.unknowns.get(amount.index()).min() != 0) {
      return choice;
    }
    Node charged = choice.argument(2);
    Linear rate = graph.linear();
    Nodes.forEachTerm(charged, (term, weight) -> rate.add(term.equals(amount) ? weight : 0, term));
    Node variable = rate.build();
    return variable.isConstant()
        ? choice
        : graph.add(
            variable,
            graph.choose(
                choice.argument(0), choice.argument(1), graph.subtract(charged, variable)));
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
