package dev.recourse.runtime.internal.tree;

import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.expression.Linear;
import dev.recourse.runtime.internal.expression.Node;
import dev.recourse.runtime.internal.expression.Nodes;
import dev.recourse.runtime.internal.expression.Op;
import dev.recourse.runtime.internal.scenario.Prepared;
import dev.recourse.runtime.internal.scenario.Timeline;
import dev.recourse.runtime.internal.template.DecisionVariable;
import dev.recourse.runtime.internal.template.Formula;
import dev.recourse.runtime.internal.template.RandomVariable;
import dev.recourse.runtime.internal.template.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Cuts a template into {@link Steps}, from the last to the first. Whatever a step reads that was
 * known before it becomes its state, and so something that the step before must give.
 */
final class StepCompiler {
  private static final int BYTES_PER_NODE = 200;

  private final Prepared model;
  private final Template template;
  private final List<Step.Place> places = new ArrayList<>();
  private final int[] decisionStep;
  private final int[] randomStep;

  /** A copy of the template's graph, to which the known parts of sums can be added. */
  private final Graph graph = new Graph();

  private int[] stepOf = new int[0];
  private int timed;

  private StepCompiler(Prepared model) {
    this.model = model;
    template = model.template();
    Timeline timeline = model.timeline();
    decisionStep = new int[template.decisions().size()];
    randomStep = new int[timeline.depth()];
    for (int level = 0; level <= timeline.depth(); level++) {
      Map<Integer, List<Integer>> byStage =
          Arrays.stream(timeline.decisionsAt(level))
              .boxed()
              .collect(
                  Collectors.groupingBy(
                      index -> template.decisions().get(index).stage(),
                      TreeMap::new,
                      Collectors.toList()));
      for (List<Integer> stage :
          level == 0 && byStage.isEmpty() ? List.of(List.<Integer>of()) : byStage.values()) {
        stage.forEach(index -> decisionStep[index] = places.size());
        places.add(
            new Step.Place(level, false, stage.stream().mapToInt(Integer::intValue).toArray()));
      }
      if (level < timeline.depth()) {
        randomStep[timeline.randomAt(level)] = places.size();
        places.add(new Step.Place(level, true, new int[0]));
      }
    }
  }

  /** The steps of a model, with some conditions as further constraints. */
  static Steps compile(
      Prepared model, List<Steps.Tracked> tracked, List<Node> conditions, Budget budget) {
    return new StepCompiler(model).compile(tracked, conditions, budget);
  }

  /** A term of a tracked quantity. */
  private record Term(int quantity, Node node, double weight) {}

  private Steps compile(List<Steps.Tracked> tracked, List<Node> conditions, Budget budget) {
    List<Node> constraints =
        Stream.concat(template.constraints().stream().map(Formula::node), conditions.stream())
            .filter(node -> model.ranges().lo(node) < 1)
            .toList();
    List<Term> terms = terms(tracked);
    Map<Node, Node> copies =
        copy(
            Stream.of(
                    constraints.stream(),
                    terms.stream().map(Term::node),
                    template.randoms().stream().map(RandomVariable::law))
                .flatMap(nodes -> nodes)
                .toList());
    UnaryOperator<Node> copyOf = node -> Objects.requireNonNull(copies.get(node));
    Map<Integer, List<Node>> constraintsAt =
        constraints.stream().map(copyOf).collect(Collectors.groupingBy(this::settlingStep));
    Map<Integer, List<Term>> termsAt =
        terms.stream()
            .collect(Collectors.groupingBy(term -> settlingStep(copyOf.apply(term.node))));
    Step[] steps = new Step[places.size()];
    double[] floors = new double[steps.length + 1];
    int[] settledAt = new int[tracked.size()];
    List<Node> next = List.of();
    for (int index = steps.length - 1; index >= 0; index--) {
      budget.deadline().check();
      List<Linear> sums = new ArrayList<>();
      floors[index] = floors[index + 1];
      for (Steps.Tracked quantity : tracked) {
        double offset =
            index == 0 && !quantity.whole() ? quantity.scale() * Nodes.offset(quantity.node()) : 0;
        floors[index] += sums.isEmpty() ? offset : 0;
        sums.add(graph.linear().add(offset));
      }
      for (Term term : termsAt.getOrDefault(index, List.of())) {
        sums.get(term.quantity).add(term.weight, copyOf.apply(term.node));
        settledAt[term.quantity] = Math.max(settledAt[term.quantity], index);
        if (term.quantity == 0) {
          floors[index] +=
              term.weight
                  * (term.weight > 0 ? model.ranges().lo(term.node) : model.ranges().hi(term.node));
        }
      }
      Step.Place place = places.get(index);
      Node law =
          place.reveals()
              ? copyOf.apply(template.randoms().get(model.timeline().randomAt(place.level())).law())
              : graph.constant(0);
      Cut cut = new Cut(graph, node -> stepOf(node), index, variables(place));
      steps[index] =
          new Step(
              model,
              place,
              cut.rewrite(
                  constraintsAt.getOrDefault(index, List.of()),
                  sums.stream().map(Linear::build).toList(),
                  next,
                  law));
      budget.charge((long) BYTES_PER_NODE * steps[index].size());
      next = cut.state();
    }
    return new Steps(model, List.of(steps), floors, settledAt);
  }

  private static List<Term> terms(List<Steps.Tracked> tracked) {
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < tracked.size(); i++) {
      int index = i;
      Steps.Tracked quantity = tracked.get(i);
      if (quantity.whole()) {
        terms.add(new Term(index, quantity.node(), quantity.scale()));
      } else if (quantity.scale() != 0) {
        Nodes.forEachTerm(
            quantity.node(),
            (node, weight) -> terms.add(new Term(index, node, quantity.scale() * weight)));
      }
    }
    return terms;
  }

  private Map<Node, Node> copy(List<Node> roots) {
    List<Node> copies =
        Nodes.substitute(
            roots,
            graph,
            variable -> {
              DecisionVariable decision =
                  variable.op() == Op.DECISION ? template.decisions().get(variable.index()) : null;
              return decision != null && decision.min() == decision.max()
                  ? graph.constant(decision.min())
                  : graph.rebuild(variable, node -> node);
            });
    Map<Node, Node> copyOf = new HashMap<>();
    for (int i = 0; i < roots.size(); i++) {
      copyOf.put(roots.get(i), copies.get(i));
    }
    return copyOf;
  }

  private List<Node> variables(Step.Place place) {
    if (place.reveals()) {
      int random = model.timeline().randomAt(place.level());
      return List.of(graph.random(random, template.randoms().get(random).type().kind()));
    }
    return Arrays.stream(place.decisions())
        .mapToObj(index -> graph.decision(index, template.decisions().get(index).type().kind()))
        .toList();
  }

  private int settlingStep(Node node) {
    return Math.max(0, stepOf(node));
  }

  /** The step in which a node of the copy becomes known, or -1 for a constant. */
  private int stepOf(Node wanted) {
    if (stepOf.length < graph.size()) {
      stepOf = Arrays.copyOf(stepOf, 2 * graph.size());
    }
    for (; timed <= wanted.id(); timed++) {
      Node node = graph.node(timed);
      int step =
          node.op() == Op.DECISION
              ? decisionStep[node.index()]
              : node.op() == Op.RANDOM ? randomStep[node.index()] : -1;
      for (int i = 0; i < node.arity(); i++) {
        step = Math.max(step, stepOf[node.argument(i).id()]);
      }
      stepOf[timed] = step;
    }
    return stepOf[wanted.id()];
  }
}
