package dev.recourse.examples.bench;

import com.google.ortools.Loader;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.CumulativeConstraint;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.search.strategy.selectors.values.IntDomainMin;
import org.chocosolver.solver.search.strategy.selectors.variables.Smallest;
import org.chocosolver.solver.search.strategy.strategy.AbstractStrategy;
import org.chocosolver.solver.variables.IntVar;
import org.chocosolver.solver.variables.Task;

/** The workshop, expanded by hand: one schedule for each day, all sharing the crew. */
final class WorkshopByHand {
  private static final int JOBS = Workshop.WORKERS.length;
  private static final int LATEST = 2 * Workshop.HORIZON;

  private WorkshopByHand() {}

  /** It fixes the crew, and then schedules each day from its earliest job on. */
  static Result choco(int days, Duration limit) {
    Model model = new Model();
    IntVar crew = model.intVar(Workshop.LEAST_CREW, Workshop.MOST_CREW);
    IntVar[] heights =
        Arrays.stream(Workshop.WORKERS).mapToObj(model::intVar).toArray(IntVar[]::new);
    List<IntVar> charged = new ArrayList<>(List.of(crew));
    List<AbstractStrategy<IntVar>> search =
        new ArrayList<>(List.of(Search.inputOrderLBSearch(crew)));
    for (int[] hours : new Workshop(days).hours) {
      IntVar[] starts = model.intVarArray(JOBS, 0, Workshop.HORIZON, true);
      Task[] tasks = new Task[JOBS];
      Arrays.setAll(tasks, job -> new Task(starts[job], hours[job]));
      for (int job = 0; job < JOBS; job++) {
        if (Workshop.AFTER[job] >= 0) {
          model.arithm(tasks[Workshop.AFTER[job]].getEnd(), "<=", starts[job]).post();
        }
      }
      model.cumulative(tasks, heights, crew).post();
      IntVar finish = model.intVar(0, LATEST, true);
      model.max(finish, Arrays.stream(tasks).map(Task::getEnd).toArray(IntVar[]::new)).post();
      charged.add(finish);
      search.add(Search.intVarSearch(new Smallest(), new IntDomainMin(), starts));
    }
    int[] prices = new int[charged.size()];
    Arrays.setAll(prices, i -> i == 0 ? days * Workshop.WAGE : Workshop.HOURLY_COST);
    IntVar cost = model.intVar(0, 1_000 * days, true);
    model.scalar(charged.toArray(IntVar[]::new), prices, "=", cost).post();
    model.getSolver().setSearch(search.toArray(AbstractStrategy<?>[]::new));
    return ByHand.choco(model, cost, days, limit);
  }

  static Result cpSat(int days, Duration limit) {
    Loader.loadNativeLibraries();
    CpModel model = new CpModel();
    var crew = model.newIntVar(Workshop.LEAST_CREW, Workshop.MOST_CREW, "");
    LinearExprBuilder cost = LinearExpr.newBuilder().addTerm(crew, (long) days * Workshop.WAGE);
    for (int[] hours : new Workshop(days).hours) {
      var finish = model.newIntVar(0, LATEST, "");
      CumulativeConstraint staffed = model.addCumulative(crew);
      LinearExpr[] ends = new LinearExpr[JOBS];
      for (int job = 0; job < JOBS; job++) {
        var start = model.newIntVar(0, Workshop.HORIZON, "");
        staffed.addDemand(
            model.newFixedSizeIntervalVar(start, hours[job], ""), Workshop.WORKERS[job]);
        ends[job] = LinearExpr.affine(start, 1, hours[job]);
        model.addLessOrEqual(ends[job], finish);
        if (Workshop.AFTER[job] >= 0) {
          model.addLessOrEqual(ends[Workshop.AFTER[job]], start);
        }
      }
      cost.addTerm(finish, Workshop.HOURLY_COST);
    }
    model.minimize(cost);
    CpSolver solver = new CpSolver();
    solver.getParameters().setMaxTimeInSeconds(limit.toMillis() / 1e3);
    CpSolverStatus status = solver.solve(model);
    boolean proven = status == CpSolverStatus.OPTIMAL;
    return proven || status == CpSolverStatus.FEASIBLE
        ? Result.between(solver.bestObjectiveBound() / days, solver.objectiveValue() / days, proven)
        : Result.NOTHING;
  }
}
