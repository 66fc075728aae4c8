package dev.recourse.runtime.analysis;

import dev.recourse.runtime.Direction;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.internal.api.DefaultProblem;
import dev.recourse.runtime.internal.batch.Bench;
import dev.recourse.runtime.internal.batch.Campaign;
import dev.recourse.runtime.internal.batch.Job;
import dev.recourse.runtime.internal.data.ScenarioData;
import dev.recourse.runtime.internal.reduction.Means;
import dev.recourse.runtime.internal.scenario.ScenarioTable;
import dev.recourse.runtime.internal.scenario.Walk;
import dev.recourse.runtime.internal.solve.Deadline;
import dev.recourse.runtime.internal.template.Objective;
import dev.recourse.runtime.internal.template.Template;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out a {@link ValueOfInformation}. */
final class InformationValue {
  private static final Figure UNKNOWN = Solved.stopped(1).figure();

  /** A solve, and the first decisions of the plan for the mean if that is what it judged. */
  private record Judged(Figure figure, List<Double> plan) implements Serializable {}

  private InformationValue() {}

  static ValueOfInformation of(DefaultProblem<?> problem, @Nullable ScenarioData typical) {
    return Campaign.run(
        problem,
        (campaign, bench) -> compute(campaign, bench, typical),
        () ->
            new ValueOfInformation(
                Direction.MINIMIZE,
                UNKNOWN,
                UNKNOWN,
                UNKNOWN,
                Map.of(),
                null,
                List.of(Variants.STOPPED)));
  }

  private static ValueOfInformation compute(
      Campaign campaign, Bench bench, @Nullable ScenarioData typical) {
    Objective objective = Variants.objective(bench.template(), "The value of information");
    int sign = objective.sign();
    boolean hasFirst = bench.timeline().decisionsAt(0).length > 0;
    double[] given = given(bench, typical);
    String noMean = hasFirst ? whyNoMean(bench, given) : null;
    List<Job<Judged>> jobs = new ArrayList<>();
    jobs.add(own -> new Judged(Solved.of(own.solve(own.template(), 1)).figure(), List.of()));
    if (hasFirst && noMean == null) {
      jobs.add(own -> planForTheMean(own, typical, sign));
    }
    List<Judged> solved =
        campaign.runAll("the stochastic solution", 0.5, jobs).stream()
            .map(result -> result.orElse(new Judged(UNKNOWN, List.of())))
            .toList();
    Judged last = solved.get(solved.size() - 1);
    Figure stochastic = atLeastAsGood(solved.get(0).figure, last.figure, sign);
    Figure waitAndSee;
    try {
      waitAndSee = WaitAndSee.of(campaign, bench, objective);
    } catch (Deadline.Passed e) {
      waitAndSee = UNKNOWN;
    }
    if (ScenarioTable.canList(bench.source().tree()) && !Double.isNaN(waitAndSee.value())) {
      waitAndSee = atLeastAsGood(waitAndSee, stochastic, sign);
    }
    List<String> warnings = new ArrayList<>(bench.warnings());
    Figure forMean = last.figure;
    if (!hasFirst) {
      forMean = new Figure(stochastic.value(), stochastic.proven(), "it fixes nothing");
      warnings.add(
          "No decision comes before anything is revealed, so the plan for the mean fixes nothing, and VSS is 0.");
    } else if (noMean != null) {
      forMean = new Figure(Double.NaN, false, "there is no mean");
      warnings.add(noMean);
    }
    return new ValueOfInformation(
        objective.direction(),
        stochastic,
        waitAndSee,
        forMean,
        Variants.named(bench, last.plan),
        noMean,
        warnings);
  }

  /**
   * A policy for a tighter problem serves a looser one too, whose own solve may have stopped short
   * of it.
   */
  private static Figure atLeastAsGood(Figure looser, Figure tighter, int sign) {
    boolean improves =
        !looser.proven()
            && Double.isFinite(tighter.value())
            && !(sign * looser.value() <= sign * tighter.value());
    return improves ? new Figure(tighter.value(), false, "not proven") : looser;
  }

  /** By position, the values of the typical scenario, or NaN. */
  private static double[] given(Bench bench, @Nullable ScenarioData typical) {
    if (typical == null) {
      return Walk.nothingGiven(bench.timeline().depth());
    }
    List<double[]> rows =
        typical
            .rows(bench.variables(), bench.source().checkpoint(), bench.source().warnings())
            .values();
    if (rows.size() != 1) {
      throw new ModelException(
          "The typical scenario must be one, but the set has "
              + rows.size()
              + ". Leave out the others.");
    }
    return ScenarioTable.byPosition(rows.get(0), bench.timeline());
  }

  private static double[] means(Bench bench, double[] given) {
    return Means.of(
        bench.source(),
        given,
        "Give a typical scenario to plan for: ValueOfInformation.of(problem, ScenarioSet.builder(handle).add(value).build()).");
  }

  private static @Nullable String whyNoMean(Bench bench, double[] given) {
    try {
      means(bench, given);
      return null;
    } catch (ModelException e) {
      return e.getMessage();
    }
  }

  private static Judged planForTheMean(Bench bench, @Nullable ScenarioData typical, int sign) {
    Template certain = bench.source().with(ScenarioTable.of(means(bench, given(bench, typical))));
    Solved plan = Solved.of(bench.solve(Variants.quiet(certain), 0.3));
    if (!plan.hasPolicy()) {
      return new Judged(
          plan.proven()
              ? new Figure(
                  sign * Double.POSITIVE_INFINITY,
                  true,
                  "there is none, as the problem for the mean is " + plan.figure().note())
              : UNKNOWN,
          List.of());
    }
    Figure result = Variants.startingWith(bench, plan.first()).figure();
    return new Judged(
        plan.proven()
            ? result
            : new Figure(result.value(), false, "the plan is not proven best for the mean"),
        plan.first());
  }
}
