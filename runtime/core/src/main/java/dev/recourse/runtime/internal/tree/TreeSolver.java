package dev.recourse.runtime.internal.tree;

import dev.recourse.runtime.Engine;
import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.scenario.Prepared;
import dev.recourse.runtime.internal.solve.Deadline;
import dev.recourse.runtime.internal.solve.Incumbent;
import dev.recourse.runtime.internal.solve.Settings;
import dev.recourse.runtime.internal.solve.Solver;
import java.util.List;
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
      Optional<Blend> blend = SeparableSearch.blend(model.template());
      if (blend.isPresent()) {
        SeparableSearch.solve(model, List.of(), blend.get(), budget, incumbent);
        return Verdict.CLOSED;
      }
      return new CoupledSearch(model, budget, incumbent).solve(settings.seed())
          ? Verdict.CLOSED
          : Verdict.OPEN;
    } catch (Budget.Full full) {
      incumbent.giveUp(
          "TREE filled its "
              + (budget.limit() >> 20)
              + " MB before it had a proof. Give the JVM more heap or raise memoryLimit(...), tighten the decisions' bounds, or keep fewer scenarios with reduce(...).");
      return Verdict.OPEN;
    }
  }
}
