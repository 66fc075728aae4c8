package dev.recourse.runtime.internal.tree;

import dev.recourse.runtime.internal.choco.ChocoSubproblem;
import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.expression.Intervals;
import dev.recourse.runtime.internal.expression.Kind;
import dev.recourse.runtime.internal.expression.Node;
import dev.recourse.runtime.internal.expression.Nodes;
import dev.recourse.runtime.internal.expression.Op;
import dev.recourse.runtime.internal.scenario.Prepared;
import dev.recourse.runtime.internal.template.DecisionVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the decisions that one step allows in a state. Plain loops over the step's program are
 * about a hundred times quicker for each action than a solver's search, so Choco takes only the
 * steps with many.
 */
final class Actions {
  /** Called with the step's variables set to an action. It returns false to end the listing. */
  interface Visitor {
    boolean visit();
  }

  private static final double MOST_LOOPED = 1e6;
  private static final double MOST_LOOPED_WITH_GLOBALS = 2_000;

  /** Narrowing the ranges first pays where at least this many combinations are left. */
  private static final double FEWEST_NARROWED = 64;

  private final Step step;
  private final Budget budget;
  private final double[] min;
  private final double[] max;
  private final double[] combinationsFrom;
  private final boolean usesChoco;
  private @Nullable Intervals intervals;

  Actions(Prepared model, Step step, Budget budget) {
    this.step = step;
    this.budget = budget;
    List<DecisionVariable> decisions =
        Arrays.stream(step.place.decisions()).mapToObj(model.template().decisions()::get).toList();
    min = decisions.stream().mapToDouble(DecisionVariable::min).toArray();
    max = decisions.stream().mapToDouble(DecisionVariable::max).toArray();
    combinationsFrom = new double[min.length + 1];
    combinationsFrom[min.length] = 1;
    for (int i = min.length - 1; i >= 0; i--) {
      combinationsFrom[i] = combinationsFrom[i + 1] * (max[i] - min[i] + 1);
    }
    usesChoco =
        combinationsFrom[0] > MOST_LOOPED
            || (combinationsFrom[0] > MOST_LOOPED_WITH_GLOBALS
                && Nodes.reachable(step.formulas.constraints()).stream()
                    .anyMatch(node -> node.op() == Op.GLOBAL));
  }

  /**
   * Visits the actions that meet the step's constraints and add less than a limit, which may fall
   * meanwhile, to the first quantity.
   */
  void forEach(double[] state, DoubleSupplier limit, Visitor visitor) {
    if (!step.load(state)) {
      return;
    }
    if (usesChoco) {
      withChoco(state, limit, visitor);
    } else if (min.length == 0) {
      visitBelow(limit, visitor);
    } else {
      loop(0, state, limit, visitor);
    }
  }

  private boolean visitBelow(DoubleSupplier limit, Visitor visitor) {
    return step.quantity(0) >= limit.getAsDouble() || visitor.visit();
  }

  private boolean loop(int variable, double[] state, DoubleSupplier limit, Visitor visitor) {
    double from = min[variable];
    double to = max[variable];
    if (from < to
        && combinationsFrom[variable] >= FEWEST_NARROWED
        && (variable > 0 || !step.formulas.constraints().isEmpty())) {
      Intervals narrowed = narrow(variable, state, limit.getAsDouble());
      if (narrowed == null) {
        return true;
      }
      int slot = narrowed.slot(step.formulas.variables().get(variable));
      from = narrowed.lo(slot);
      to = narrowed.hi(slot);
    }
    boolean last = variable == min.length - 1;
    for (double value = from; value <= to; value++) {
      budget.tick();
      if (step.set(variable, value)
          && !(last ? visitBelow(limit, visitor) : loop(variable + 1, state, limit, visitor))) {
        return false;
      }
    }
    return true;
  }

  /** The ranges that are left once the variables before one are set, or null if there are none. */
  private @Nullable Intervals narrow(int variable, double[] state, double limit) {
    Step.Formulas formulas = step.formulas;
    Node cost = formulas.quantities().get(0);
    if (intervals == null) {
      intervals =
          new Intervals(
              Stream.of(
                      formulas.state(), formulas.variables(), formulas.constraints(), List.of(cost))
                  .flatMap(List::stream)
                  .toList(),
              node -> false);
    }
    Intervals ranges = intervals;
    List<Node> nodes = ranges.nodes();
    for (int slot = 0; slot < nodes.size(); slot++) {
      Node node = nodes.get(slot);
      switch (node.op()) {
        case CONSTANT -> ranges.set(slot, node.constant(), node.constant());
        case RANDOM -> ranges.set(slot, state[node.index()], state[node.index()]);
        case DECISION -> {
          int index = node.index();
          ranges.set(
              slot,
              index < variable ? step.values[index] : min[index],
              index < variable ? step.values[index] : max[index]);
        }
        default -> ranges.forward(slot);
      }
    }
    for (Node constraint : formulas.constraints()) {
      if (!ranges.narrow(ranges.slot(constraint), 1, 1)) {
        return null;
      }
    }
    return ranges.narrow(ranges.slot(cost), Double.NEGATIVE_INFINITY, limit) && ranges.backward()
        ? ranges
        : null;
  }

  private void withChoco(double[] state, DoubleSupplier limit, Visitor visitor) {
    Step.Formulas formulas = step.formulas;
    Graph graph = new Graph();
    List<Node> variables =
        IntStream.range(0, min.length)
            .mapToObj(
                i ->
                    graph.decision(
                        i, min[i] == max[i] ? Kind.INTEGER : formulas.variables().get(i).kind()))
            .toList();
    List<Node> roots = new ArrayList<>(formulas.constraints());
    roots.add(formulas.quantities().get(0));
    List<Node> copies =
        Nodes.substitute(
            roots,
            graph,
            node ->
                node.op() == Op.RANDOM
                    ? graph.constant(state[node.index()])
                    : variables.get(node.index()));
    // A fixed decision, which may be continuous, is a constant in the formulas, so any whole number
    // can stand for it.
    double[] from = Arrays.stream(min).map(Math::floor).toArray();
    double[] to = Arrays.stream(max).map(Math::floor).toArray();
    double[] action = new double[min.length];
    ChocoSubproblem.enumerate(
        variables,
        from,
        to,
        copies.subList(0, roots.size() - 1),
        copies.get(roots.size() - 1),
        limit,
        budget.deadline(),
        values -> {
          Arrays.setAll(action, i -> min[i] == max[i] ? min[i] : values[i]);
          return !step.setAll(action, 0) || visitBelow(limit, visitor);
        });
  }
}
