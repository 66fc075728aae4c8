package dev.recourse.runtime.internal.choco;

import dev.recourse.runtime.internal.solve.Deadline;
import java.util.List;
import org.chocosolver.solver.Cause;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.exception.ContradictionException;
import org.chocosolver.solver.variables.IntVar;

/** The domains of a finished model, which a search narrows, saves and restores. */
final class Store {
  private final Model model;
  private final StoppableEngine engine;
  private final IntVar[] variables;
  private final Ceiling[] costs;

  /**
   * Takes over the model's propagation.
   *
   * @param costs lower bounds on the cost, if there is one; the first steers the search, and the
   *     last is the cost itself
   */
  Store(Model model, IntVar[] variables, List<Ceiling> costs, Deadline deadline) {
    this.model = model;
    this.variables = variables;
    this.costs = costs.toArray(Ceiling[]::new);
    engine = new StoppableEngine(model, deadline);
    model.getSolver().setEngine(engine);
    engine.initialize();
  }

  int size() {
    return variables.length;
  }

  IntVar variable(int index) {
    return variables[index];
  }

  long work() {
    return engine.steps();
  }

  /** No solution within the current domains costs less. */
  double leastCost() {
    double least = Double.NEGATIVE_INFINITY;
    for (Ceiling cost : costs) {
      least = Math.max(least, cost.least());
    }
    return least;
  }

  /** Domains with a lower estimate are searched first. */
  double estimate() {
    return costs.length == 0 ? 0 : costs[0].least();
  }

  /** Only a solution that costs at most this is wanted. */
  double costLimit() {
    return costs.length == 0 ? Double.POSITIVE_INFINITY : costs[costs.length - 1].limit();
  }

  void save() {
    model.getEnvironment().worldPush();
  }

  void restore() {
    model.getEnvironment().worldPop();
  }

  /** Propagates with the current cost limit, and says whether a solution may be left. */
  boolean propagate() {
    try {
      engine.propagate();
      for (Ceiling cost : costs) {
        cost.tighten();
        engine.propagate();
      }
      return true;
    } catch (ContradictionException e) {
      engine.flush();
      return false;
    }
  }

  /** Narrows a variable without propagating, and says whether it has values left. */
  boolean narrow(int index, int from, int to) {
    try {
      if (from == to) {
        variables[index].instantiateTo(from, Cause.Null);
      } else {
        variables[index].updateBounds(from, to, Cause.Null);
      }
      return true;
    } catch (ContradictionException e) {
      engine.flush();
      return false;
    }
  }
}
