package dev.recourse.ortools.internal.backend;

import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import dev.recourse.ortools.MipSolver;
import dev.recourse.ortools.internal.linear.LinearProgram;
import java.time.Duration;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run of any solver but HiGHS, through the wrapper of OR-Tools. */
final class WrapperSession implements Session {
  private final MipSolver kind;

  /** The solver while it may be interrupted. Guarded by this. */
  private @Nullable MPSolver running;

  WrapperSession(MipSolver kind) {
    this.kind = kind;
  }

  @Override
  public Answer run(LinearProgram program, double @Nullable [] start, long seed, Duration allowed) {
    MPModelProto.Builder model = Protos.of(program);
    for (int i = 0; start != null && program.hasIntegers() && i < start.length; i++) {
      model.getSolutionHintBuilder().addVarIndex(i).addVarValue(start[i]);
    }
    MPSolver solver = MPSolver.createSolver(kind.name());
    MPSolverParameters parameters = new MPSolverParameters();
    try {
      solver.suppressOutput();
      if (!solver.loadModelFromProto(model.build()).isEmpty()) {
        return new Answer(Answer.Ending.FAILED, null, Double.NEGATIVE_INFINITY, 0);
      }
      solver.setTimeLimit(Math.max(1, allowed.toMillis()));
      if (solver.isMip()) {
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        solver.setSolverSpecificParametersAsString(options(Math.floorMod(seed, Integer.MAX_VALUE)));
      }
      watch(solver);
      return answer(solver, solver.solve(parameters), program);
    } finally {
      watch(null);
      parameters.delete();
      solver.delete();
    }
  }

  /** Both would otherwise take Ctrl-C away from the JVM. */
  private String options(int seed) {
    return kind == MipSolver.SCIP
        ? "misc/catchctrlc = FALSE\nrandomization/randomseedshift = " + seed
        : "catch_sigint_signal: false absolute_gap_limit: 0 random_seed: " + seed;
  }

  private static Answer answer(
      MPSolver solver, MPSolver.ResultStatus status, LinearProgram program) {
    Answer.Ending ending =
        switch (status) {
          case OPTIMAL -> Answer.Ending.OPTIMAL;
          case INFEASIBLE, UNBOUNDED -> Answer.Ending.NO_OPTIMUM;
          case FEASIBLE, NOT_SOLVED -> Answer.Ending.STOPPED;
          default -> Answer.Ending.FAILED;
        };
    if (status != MPSolver.ResultStatus.OPTIMAL && status != MPSolver.ResultStatus.FEASIBLE) {
      return new Answer(ending, null, Double.NEGATIVE_INFINITY, 0);
    }
    MPSolutionResponse response = solver.createSolutionResponseProto();
    double[] values =
        IntStream.range(0, program.columnCount()).mapToDouble(response::getVariableValue).toArray();
    double bound =
        ending == Answer.Ending.OPTIMAL
            ? response.getObjectiveValue()
            : solver.isMip() ? response.getBestObjectiveBound() : Double.NEGATIVE_INFINITY;
    return new Answer(
        ending, values, bound, Math.max(0, solver.isMip() ? solver.nodes() : solver.iterations()));
  }

  private synchronized void watch(@Nullable MPSolver solver) {
    running = solver;
  }

  @Override
  public synchronized void stop() {
    if (running != null) {
      running.interruptSolve();
    }
  }
}
