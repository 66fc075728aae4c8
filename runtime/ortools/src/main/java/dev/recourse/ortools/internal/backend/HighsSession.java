package dev.recourse.ortools.internal.backend;

import com.sun.jna.Pointer;
import dev.recourse.ortools.internal.linear.LinearProgram;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run of HiGHS. The constants are those of its C interface. */
final class HighsSession implements Session {
  private static final int ERROR = -1;
  private static final int ROW_WISE = 2;
  private static final int MINIMIZE = 1;
  private static final int FEASIBLE_SOLUTION = 2;

  private static final int SIMPLEX_INTERRUPT = 1;
  private static final int BARRIER_INTERRUPT = 2;
  private static final int IMPROVING_SOLUTION = 4;
  private static final int SEARCH_INTERRUPT = 6;

  private static final int MODEL_EMPTY = 6;
  private static final int OPTIMAL = 7;
  private static final int INFEASIBLE = 8;
  private static final int UNBOUNDED_OR_INFEASIBLE = 9;
  private static final int UNBOUNDED = 10;
  private static final int TIME_LIMIT = 13;
  private static final int INTERRUPTED = 17;

  /** Equations, fixed columns and rows of one term, as a share of the rows. */
  private static final double WORTH_PRESOLVING = 0.05;

  private final Highs.Api api = Highs.api();
  private @Nullable Pointer linearRun;
  private volatile boolean stopping;
  private volatile Answer progress = Answer.NOTHING;

  @Override
  public Answer run(LinearProgram program, double @Nullable [] start, long seed, Duration allowed) {
    Highs.Listener listener =
        (event, message, report, reply, data) -> hear(event, report, reply, program.columnCount());
    Pointer highs = api.create();
    try {
      set(highs, "output_flag", false);
      set(highs, "threads", 1);
      set(highs, "random_seed", Math.floorMod(seed, Integer.MAX_VALUE));
      set(highs, "time_limit", allowed.toMillis() / 1000.0);
      set(highs, "mip_rel_gap", 0);
      set(highs, "mip_abs_gap", 0);
      set(highs, "mip_feasibility_tolerance", 1e-7);
      set(highs, "presolve", program.hasIntegers() || hasMuchToRemove(program) ? "choose" : "off");

      if (pass(highs, program) == ERROR) {
        return Answer.FAILURE;
      }
      if (start != null && program.hasIntegers()) {
        api.setSparseSolution(
            highs, start.length, IntStream.range(0, start.length).toArray(), start);
      }
      api.setCallback(highs, listener, null);
      if (program.hasIntegers()) {
        api.startCallback(highs, SEARCH_INTERRUPT);
        api.startCallback(highs, IMPROVING_SOLUTION);
      } else {
        setLinearRun(highs);
      }

      Silence.during(() -> api.run(highs));
      return answer(highs, program);
    } finally {
      setLinearRun(null);
      api.destroy(highs);
      Reference.reachabilityFence(listener);
    }
  }

  /**
   * Presolve pays on a linear program where it can substitute columns away. Elsewhere it takes as
   * long as the simplex method does, and leaves that no less to do.
   */
  private static boolean hasMuchToRemove(LinearProgram program) {
    LinearProgram.Columns columns = program.columns();
    LinearProgram.Rows rows = program.rows();
    long removable =
        IntStream.range(0, program.columnCount())
                .filter(column -> columns.min()[column] == columns.max()[column])
                .count()
            + IntStream.range(0, program.rowCount())
                .filter(
                    row ->
                        rows.min()[row] == rows.max()[row]
                            || rows.starts()[row + 1] - rows.starts()[row] < 2)
                .count();
    return removable > WORTH_PRESOLVING * program.rowCount();
  }

  private void set(Pointer highs, String option, Object value) {
    if (api.setStringOptionValue(highs, option, value.toString()) == ERROR) {
      throw new IllegalStateException("HiGHS refused " + option + " = " + value);
    }
  }

  private int pass(Pointer highs, LinearProgram program) {
    LinearProgram.Columns columns = program.columns();
    LinearProgram.Rows rows = program.rows();
    int[] integrality = new int[program.columnCount()];
    columns.integers().stream().forEach(column -> integrality[column] = 1);
    return api.passMip(
        highs,
        program.columnCount(),
        program.rowCount(),
        rows.columns().length,
        ROW_WISE,
        MINIMIZE,
        program.offset(),
        program.costs(),
        columns.min(),
        columns.max(),
        rows.min(),
        rows.max(),
        rows.starts(),
        rows.columns(),
        rows.coefficients(),
        program.hasIntegers() ? integrality : null);
  }

  private void hear(int event, Pointer report, Pointer reply, int columns) {
    Answer known = progress;
    if (event == IMPROVING_SOLUTION) {
      double[] values =
          api.getCallbackDataOutItem(report, "mip_solution").getDoubleArray(0, columns);
      progress = new Answer(Answer.Ending.STOPPED, values, known.bound(), 0);
    } else if (stopping) {
      reply.setInt(0, 1);
    } else if (event == SEARCH_INTERRUPT) {
      double bound = api.getCallbackDataOutItem(report, "mip_dual_bound").getDouble(0);
      if (bound > known.bound() && Double.isFinite(bound)) {
        progress = new Answer(Answer.Ending.STOPPED, known.values(), bound, 0);
      }
    }
  }

  private Answer answer(Pointer highs, LinearProgram program) {
    Answer.Ending ending =
        switch (api.getModelStatus(highs)) {
          case OPTIMAL, MODEL_EMPTY -> Answer.Ending.OPTIMAL;
          case INFEASIBLE, UNBOUNDED_OR_INFEASIBLE, UNBOUNDED -> Answer.Ending.NO_OPTIMUM;
          case TIME_LIMIT, INTERRUPTED -> Answer.Ending.STOPPED;
          default -> Answer.Ending.FAILED;
        };
    double[] values = null;
    if (ending == Answer.Ending.OPTIMAL
        || whole(highs, "primal_solution_status") == FEASIBLE_SOLUTION) {
      values = new double[program.columnCount()];
      api.getSolution(highs, values, null, null, null);
    }
    double[] bound = {Double.NEGATIVE_INFINITY};
    if (ending == Answer.Ending.OPTIMAL) {
      api.getDoubleInfoValue(highs, "objective_function_value", bound);
    } else if (ending == Answer.Ending.STOPPED) {
      bound[0] = progress.bound();
    }
    long[] nodes = {0};
    api.getInt64InfoValue(highs, "mip_node_count", nodes);
    return new Answer(
        ending,
        values,
        bound[0],
        Math.max(0, program.hasIntegers() ? nodes[0] : whole(highs, "simplex_iteration_count")));
  }

  private int whole(Pointer highs, String item) {
    int[] value = {0};
    api.getIntInfoValue(highs, item, value);
    return value[0];
  }

  @Override
  public synchronized void stop() {
    stopping = true;
    passOnStop();
  }

  private synchronized void setLinearRun(@Nullable Pointer highs) {
    linearRun = highs;
    passOnStop();
  }

  /**
   * Asking after each simplex iteration whether to stop adds more than half to a solve, so HiGHS
   * starts to ask only once the answer is yes. That sets a flag, which it reads as it goes.
   */
  private void passOnStop() {
    if (stopping && linearRun != null) {
      api.startCallback(linearRun, SIMPLEX_INTERRUPT);
      api.startCallback(linearRun, BARRIER_INTERRUPT);
    }
  }

  @Override
  public Answer progress() {
    return progress;
  }
}
