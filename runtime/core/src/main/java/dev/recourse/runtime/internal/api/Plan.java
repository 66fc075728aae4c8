package dev.recourse.runtime.internal.api;

import dev.recourse.runtime.ChanceResult;
import dev.recourse.runtime.Outcome;
import dev.recourse.runtime.internal.scenario.Policy;
import dev.recourse.runtime.internal.scenario.Prepared;
import dev.recourse.runtime.internal.template.BoundModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A policy that has passed its replay, and what the replay measured.
 *
 * @param outcome of the objective's method, if there is one
 * @param replayed the number of scenarios on which it was checked
 */
public record Plan<M>(
    BoundModel<M> bound,
    Prepared model,
    Policy policy,
    long seed,
    double objective,
    @Nullable Outcome outcome,
    List<ChanceResult> chances,
    int replayed) {
  public Playback playback() {
    return new Playback(model.tree(), policy, model.original().decisions().size(), seed);
  }
}
