package dev.recourse.ortools.internal.engine;

import dev.recourse.ortools.MipSolver;
import dev.recourse.ortools.internal.backend.Backend;
import dev.recourse.ortools.internal.linear.Formulation;
import dev.recourse.ortools.internal.linear.LinearProgram;
import dev.recourse.ortools.internal.linear.Linearizer;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.internal.expansion.FlatModel;
import dev.recourse.runtime.internal.solve.Deadline;
import dev.recourse.runtime.internal.solve.Incumbent;
import dev.recourse.runtime.internal.solve.Settings;
import dev.recourse.runtime.internal.solve.Solver;
import java.util.Comparator;
import java.util.stream.IntStream;

/** One solve of an expanded model, from its linear program to the verdict. */
final class MipRun implements Search.Listener {
  private final FlatModel flat;
  private final Settings settings;
  private final Deadline deadline;
  private final Incumbent incumbent;

  MipRun(FlatModel flat, Settings settings, Deadline deadline, Incumbent incumbent) {
    this.flat = flat;
    this.settings = settings;
    this.deadline = deadline;
    this.incumbent = incumbent;
  }

  Solver.Verdict solve() {
    Audit audit = new Audit(flat);
    if (flat.variables().isEmpty()) {
      Audit.Candidate only = audit.of(new double[0]);
      if (only.isFeasible()) {
        found(only);
      }
      return Solver.Verdict.CLOSED;
    }
    Formulation model = Formulation.of(flat);
    LinearProgram program = Linearizer.of(model, deadline::check);
    Backend backend = new Backend(solverFor(program), settings.seed());
    incumbent.count("columns", program.columnCount());
    incumbent.count("integer columns", program.columns().integers().cardinality());
    incumbent.count("rows", program.rowCount());
    incumbent.enter("solving in " + backend.solver());
    long started = System.nanoTime();
    Search search = new Search(program, backend, audit, Audit.Candidate::cost, deadline, this);
    Incumbent.Found known = incumbent.best();
    Search.Ending ending = search.run(known == null ? null : flat.values(known.policy()));
    Audit.Candidate best = search.best();
    double[] ray = search.ray();
    // A policy from elsewhere can show the solver's proof to be wrong.
    boolean refuted = ending == Search.Ending.PROVEN && incumbent.best() != null;
    if (ending == Search.Ending.PROVEN && best != null) {
      refuted = incumbent.cost() < best.cost() - 1e-6 * Math.max(1, Math.abs(best.cost()));
      RareScenarios rare =
          new RareScenarios(
              flat,
              audit,
              backend,
              deadline.within(RareScenarios.allowance(System.nanoTime() - started)));
      Audit.Candidate sensible = rare.improve(model, best);
      ray = rare.ray();
      if (!refuted) {
        incumbent.revise(sensible.cost(), Engine.MIP, () -> flat.policy(sensible.values()));
      }
    }
    if (ray != null) {
      blame(ray, model);
      return Solver.Verdict.UNBOUNDED;
    }

    if (ending == Search.Ending.UNRELIABLE || refuted) {
      incumbent.warn(
          backend.solver()
              + " could not settle this model within its tolerances, so nothing is proven. Give the decisions tighter bounds, or choose units in which the model's numbers are closer in size.");
    }
    return ending == Search.Ending.PROVEN && !refuted ? Solver.Verdict.CLOSED : Solver.Verdict.OPEN;
  }

  private MipSolver solverFor(LinearProgram program) {
    String named = settings.mipSolver();
    if (named == null) {
      return Backend.bestFor(program);
    }
    MipSolver solver = MipSolver.valueOf(named);
    int integer = program.columns().integers().nextSetBit(0);
    if (integer >= 0 && (solver == MipSolver.GLOP || solver == MipSolver.CLP)) {
      throw new ModelException(
          "MipSolver."
              + solver
              + " solves linear programs only, but "
              + program.columns().owners().get(integer)
              + " needs integers. Choose HIGHS or SCIP.");
    }
    if (solver == MipSolver.CP_SAT && flat.source().continuousDecision().isPresent()) {
      throw new ModelException(
          "MipSolver.CP_SAT solves integer models only, but '"
              + flat.source().continuousDecision().get().name()
              + "' is continuous. Choose HIGHS or SCIP.");
    }
    return solver;
  }

  /** Of the decisions that move along a ray, the earliest is the likeliest cause of the rest. */
  private void blame(double[] ray, Formulation model) {
    IntStream.range(0, flat.variables().size())
        .filter(i -> Math.abs(ray[i]) > 1e-9 && !flat.variables().get(i).isAnchor())
        .boxed()
        .min(
            Comparator.<Integer>comparingInt(i -> flat.variables().get(i).at().level())
                .thenComparingDouble(i -> -Math.abs(ray[i])))
        .ifPresent(i -> incumbent.blameUnbounded(model.decisionName(i)));
  }

  @Override
  public void found(Audit.Candidate candidate) {
    incumbent.offer(candidate.cost(), Engine.MIP, () -> flat.policy(candidate.values()));
  }

  @Override
  public void bounded(double bound) {
    incumbent.raiseBound(bound);
  }

  @Override
  public void worked(String what, long amount) {
    incumbent.count(what, amount);
  }
}
