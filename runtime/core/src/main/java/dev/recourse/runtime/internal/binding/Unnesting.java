package dev.recourse.runtime.internal.binding;

import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.expression.Linear;
import dev.recourse.runtime.internal.expression.Node;
import dev.recourse.runtime.internal.expression.Nodes;
import dev.recourse.runtime.internal.expression.Op;
import dev.recourse.runtime.internal.template.DecisionVariable;
import dev.recourse.runtime.internal.template.RandomVariable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites what a loop over the stages leaves behind when it can return or break: a choice within a
 * choice, stage after stage. As a sum with one term for each stage, it shows a search over stages
 * that all the future needs to know is whether the loop is still going.
 */
final class Unnesting {
  private static final int SHORTEST_CHAIN = 3;

  /** The choice of a later stage in one arm of a choice, and how many follow in all. */
  private record Link(Node inner, int arm, double weight, int length) {}

  private final Graph graph;
  private final Map<Node, Long> times = new HashMap<>();
  private final Map<Node, Link> links = new HashMap<>();

  private Unnesting(Graph graph) {
    this.graph = graph;
  }

  static Node of(
      Node quantity, Graph graph, List<DecisionVariable> decisions, List<RandomVariable> randoms) {
    Unnesting unnesting = new Unnesting(graph);
    for (Node node : Nodes.reachable(List.of(quantity))) {
      long time =
          switch (node.op()) {
            case DECISION -> 2L * decisions.get(node.index()).stage();
            case RANDOM -> 2L * randoms.get(node.index()).stage() + 1;
            default -> node.arguments().stream().mapToLong(unnesting::time).max().orElse(0);
          };
      unnesting.times.put(node, time);
      if (isChoice(node)) {
        unnesting.link(node);
      }
    }
    if (unnesting.links.isEmpty()) {
      return quantity;
    }
    Linear sum = graph.linear().add(Nodes.offset(quantity));
    Nodes.forEachTerm(quantity, (term, weight) -> unnesting.add(sum, weight, term));
    return sum.build();
  }

  private static boolean isChoice(Node node) {
    return node.op() == Op.CHOOSE && !node.isBoolean();
  }

  private long time(Node node) {
    return times.getOrDefault(node, 0L);
  }

  private int length(Node node) {
    Link link = links.get(node);
    return link == null ? 1 : link.length();
  }

  private void link(Node choice) {
    for (int arm : new int[] {1, 2}) {
      Nodes.forEachTerm(
          choice.argument(arm),
          (term, weight) -> {
            if (isChoice(term)
                && time(term.argument(0)) >= time(choice.argument(0))
                && length(term) >= length(choice)) {
              links.put(choice, new Link(term, arm, weight, length(term) + 1));
            }
          });
    }
  }

  /** Whether a chain is long, and its conditions are not all settled at once. */
  private boolean spansStages(Node choice) {
    Set<Long> stages = new HashSet<>();
    for (Link link = new Link(choice, 0, 1, 0); link != null; link = links.get(link.inner())) {
      stages.add(time(link.inner().argument(0)) / 2);
    }
    return stages.size() >= SHORTEST_CHAIN;
  }

  private void add(Linear sum, double outerWeight, Node term) {
    Node zero = graph.constant(0);
    Node going = graph.constant(true);
    Node rest = term;
    double weight = outerWeight;
    Link link = isChoice(term) && spansStages(term) ? links.get(term) : null;
    for (; link != null; link = links.get(rest)) {
      Node goesOn = link.arm() == 1 ? rest.argument(0) : graph.not(rest.argument(0));
      sum.add(
          weight,
          graph.choose(graph.and(going, graph.not(goesOn)), rest.argument(3 - link.arm()), zero));
      going = graph.and(going, goesOn);
      Node onTheWay =
          graph.linear().add(rest.argument(link.arm())).add(-link.weight(), link.inner()).build();
      sum.add(weight, graph.choose(going, onTheWay, zero));
      weight *= link.weight();
      rest = link.inner();
    }
    sum.add(weight, graph.choose(going, rest, zero));
  }
}
