package dev.recourse.runtime.internal.tree;

import dev.recourse.runtime.Engine;
import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.scenario.Prepared;
import dev.recourse.runtime.internal.solve.Deadline;
import dev.recourse.runtime.internal.solve.Incumbent;
import dev.recourse.runtime.internal.solve.Settings;
import dev.recourse.runtime.internal.solve.Solver;
import java.util.Optional;

/** The {@code TREE} engine. */
public final class TreeSolver implements Solver {
  /** Stands for the cost of a model without an objective. */
  static final Steps.Tracked NOTHING = new Steps.Tracked(new Graph().constant(0), 0, false);

  @Override
  public Engine engine() {
    return Engine.TREE;
  }

  @Override
  public Optional<String> obstacle(Prepared model, Settings settings) {
    return model
        .continuousDecision()
        .map(decision -> "'" + decision.name() + "' is continuous. Use Engine.MIP.");
  }

  @Override
  public Verdict solve(Prepared model, Settings settings, Deadline deadline, Incumbent incumbent) {
    Budget budget = new Budget(settings, deadline);
    incumbent.enter("finding the state");
    try {
      Optional<ValueSearch.Blend> blend = SeparableSearch.blend(model.template());
      if (blend.isPresent()) {
        SeparableSearch.solve(model, blend.get(), budget, incumbent);
      } else {
        solveCoupled(model, settings, budget, incumbent);
      }
      return Verdict.CLOSED;
    } catch (Budget.Full full) {
      incumbent.warn(
          "TREE filled its "
              + (budget.limit() >> 20)
              + " MB before it had a proof. Give the JVM more heap or raise memoryLimit(...), tighten the decisions' bounds, or keep fewer scenarios with reduce(...).");
      return Verdict.OPEN;
    }
  }

  private static void solveCoupled(
      Prepared model, Settings settings, Budget budget, Incumbent incumbent) {
    Criteria criteria = new Criteria(model);
    Steps steps = StepCompiler.compile(model, criteria.tracked(), budget);
    incumbent.enter("listing states");
    StateGraph graph = new StateGraph(steps, criteria.tracked().size(), budget);
    incumbent.count("states", graph.states());
    if (graph.isFeasible() && !RobustSearch.solve(graph, criteria, budget, incumbent)) {
      new BranchAndPrice(graph, criteria, settings.seed(), budget, incumbent).solve();
    }
  }
}
