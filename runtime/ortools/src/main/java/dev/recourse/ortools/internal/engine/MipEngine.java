package dev.recourse.ortools.internal.engine;

import dev.recourse.runtime.Engine;
import dev.recourse.runtime.internal.expansion.Blueprint;
import dev.recourse.runtime.internal.expansion.FlatModel;
import dev.recourse.runtime.internal.scenario.Prepared;
import dev.recourse.runtime.internal.solve.Deadline;
import dev.recourse.runtime.internal.solve.Incumbent;
import dev.recourse.runtime.internal.solve.Settings;
import dev.recourse.runtime.internal.solve.Solver;
import java.util.Optional;

/** {@link Engine#MIP}. Loading this class, or asking it for an obstacle, loads no native code. */
public final class MipEngine implements Solver {
  @Override
  public Engine engine() {
    return Engine.MIP;
  }

  @Override
  public Optional<String> obstacle(Prepared model, Settings settings) {
    return Obstacles.in(model).or(() -> new Blueprint(model).refusal(settings.sizeLimit()));
  }

  @Override
  public Verdict solve(Prepared model, Settings settings, Deadline deadline, Incumbent incumbent) {
    if (model.isInfeasible()) {
      return Verdict.CLOSED;
    }
    incumbent.enter("expanding");
    FlatModel flat = FlatModel.of(model, settings.sizeLimit(), deadline::check);
    return new MipRun(flat, settings, deadline, incumbent).solve();
  }
}
