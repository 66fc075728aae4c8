package dev.recourse.examples.bench;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.Solver;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.variables.BoolVar;
import org.chocosolver.solver.variables.IntVar;

/** Book production, expanded by hand. */
final class BooksByHand {
  private static final int MOST = 110;
  private static final int LEAST_DEMAND = 100;
  private static final int MOST_DEMAND = 105;
  private static final int DEMANDS = MOST_DEMAND - LEAST_DEMAND + 1;

  private BooksByHand() {}

  private static int needed(int branches) {
    return (4 * branches + 4) / 5;
  }

  private static int mostCarried(int quarter) {
    return (quarter + 1) * (MOST - LEAST_DEMAND);
  }

  /**
   * Any policy. Bounded domains, quick reification and input order are what make Choco fast here.
   */
  static Result choco(int quarters, Duration limit) {
    Model model = new Model();
    List<IntVar> decisions = new ArrayList<>();
    List<IntVar> stocks = List.of(model.intVar(0));
    for (int quarter = 0; quarter < quarters; quarter++) {
      List<IntVar> next = new ArrayList<>();
      List<BoolVar> met = new ArrayList<>();
      for (IntVar stock : stocks) {
        IntVar printed = model.intVar(0, MOST, true);
        IntVar available = model.intVar(0, MOST + stock.getUB(), true);
        model.arithm(stock, "+", printed, "=", available).post();
        decisions.add(printed);
        for (int demand = LEAST_DEMAND; demand <= MOST_DEMAND; demand++) {
          BoolVar enough = model.boolVar();
          model.reifyXgtC(available, demand - 1, enough);
          met.add(enough);
          if (quarter + 1 < quarters) {
            IntVar carried = model.intVar(0, mostCarried(quarter), true);
            model.max(carried, model.offset(available, -demand), model.intVar(0)).post();
            next.add(carried);
          }
        }
      }
      model.sum(met.toArray(BoolVar[]::new), ">=", needed(met.size())).post();
      stocks = next;
    }
    Solver solver = model.getSolver();
    solver.setSearch(Search.inputOrderLBSearch(decisions.toArray(IntVar[]::new)));
    solver.limitTime(limit.toMillis());
    return solver.solve() ? Result.DONE : Result.NOTHING;
  }

  /**
   * The least stock. Each branch carries stock or loses sales, and only an unmet one may lose any.
   */
  static Result mip(int quarters, String solverName, Duration limit) {
    return ByHand.mip(
        solverName,
        limit,
        solver -> {
          List<MPVariable> stocks = List.of(solver.makeNumVar(0, 0, ""));
          for (int quarter = 0; quarter < quarters; quarter++) {
            stocks = addQuarter(solver, quarter, stocks);
          }
        });
  }

  private static List<MPVariable> addQuarter(
      MPSolver solver, int quarter, List<MPVariable> stocks) {
    int branches = DEMANDS * stocks.size();
    MPConstraint served = solver.makeConstraint(needed(branches), MPSolver.infinity());
    List<MPVariable> next = new ArrayList<>();
    for (MPVariable stock : stocks) {
      MPVariable printed = solver.makeIntVar(0, MOST, "");
      for (int demand = LEAST_DEMAND; demand <= MOST_DEMAND; demand++) {
        MPVariable met = solver.makeBoolVar("");
        MPVariable carried = solver.makeNumVar(0, mostCarried(quarter), "");
        MPVariable lost = solver.makeNumVar(0, demand, "");
        MPConstraint balance = solver.makeConstraint(demand, demand);
        balance.setCoefficient(stock, 1);
        balance.setCoefficient(printed, 1);
        balance.setCoefficient(lost, 1);
        balance.setCoefficient(carried, -1);
        MPConstraint losesIfUnmet = solver.makeConstraint(-MPSolver.infinity(), demand);
        losesIfUnmet.setCoefficient(lost, 1);
        losesIfUnmet.setCoefficient(met, demand);
        MPConstraint carriesIfMet = solver.makeConstraint(-MPSolver.infinity(), 0);
        carriesIfMet.setCoefficient(carried, 1);
        carriesIfMet.setCoefficient(met, -mostCarried(quarter));
        served.setCoefficient(met, 1);
        solver.objective().setCoefficient(carried, 1.0 / branches);
        next.add(carried);
      }
    }
    return next;
  }
}
