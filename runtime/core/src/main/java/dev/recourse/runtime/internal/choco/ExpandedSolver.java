package dev.recourse.runtime.internal.choco;

import dev.recourse.runtime.Engine;
import dev.recourse.runtime.internal.expansion.Blueprint;
import dev.recourse.runtime.internal.expansion.FlatModel;
import dev.recourse.runtime.internal.scenario.Prepared;
import dev.recourse.runtime.internal.solve.Deadline;
import dev.recourse.runtime.internal.solve.Incumbent;
import dev.recourse.runtime.internal.solve.Settings;
import dev.recourse.runtime.internal.solve.Solver;
import java.util.Optional;

/** The {@code EXPANDED} engine: the certainty equivalent, in one Choco model. */
public final class ExpandedSolver implements Solver {
  private static final int FIRST_FAILURES = 200;

  @Override
  public Engine engine() {
    return Engine.EXPANDED;
  }

  @Override
  public Optional<String> obstacle(Prepared model, Settings settings) {
    return continuity(model).or(() -> new Blueprint(model).refusal(settings.sizeLimit()));
  }

  /** Why Choco cannot hold a model's decisions, if it cannot. */
  public static Optional<String> continuity(Prepared model) {
    return model
        .continuousDecision()
        .map(
            decision ->
                "The decision '"
                    + decision.name()
                    + "' is a double, and Choco decides only whole numbers. Add recourse-ortools"
                    + " and use Engine.MIP, or make it an int or a long in smaller units.");
  }

  @Override
  public Verdict solve(Prepared model, Settings settings, Deadline deadline, Incumbent incumbent) {
    incumbent.enter("expanding the scenarios");
    FlatModel flat = FlatModel.of(model, settings.sizeLimit(), deadline::check);
    incumbent.count("variables", flat.variables().size());
    new Optimizer(flat, settings.seed(), deadline, incumbent).run(FIRST_FAILURES);
    return Verdict.CLOSED;
  }
}
