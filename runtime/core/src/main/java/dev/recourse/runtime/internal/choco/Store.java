package dev.recourse.runtime.internal.choco;

import dev.recourse.runtime.internal.solve.Deadline;
import org.chocosolver.solver.Cause;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.exception.ContradictionException;
import org.chocosolver.solver.variables.IntVar;
import org.jspecify.annotations.Nullable;

/** The domains of a finished model, which a search narrows, saves and restores. */
final class Store {
  private final Model model;
  private final StoppableEngine engine;
  private final IntVar[] variables;
  private final @Nullable Ceiling cost;

  Store(Model model, IntVar[] variables, @Nullable Ceiling cost, Deadline deadline) {
    this.model = model;
    this.variables = variables;
    this.cost = cost;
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
    return cost == null ? Double.NEGATIVE_INFINITY : cost.least();
  }

  /** Only a solution that costs at most this is wanted. */
  double costLimit() {
    return cost == null ? Double.POSITIVE_INFINITY : cost.limit();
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
      if (cost != null) {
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
