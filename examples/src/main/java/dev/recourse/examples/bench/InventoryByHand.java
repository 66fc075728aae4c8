package dev.recourse.examples.bench;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.recourse.examples.inventory.Inventory;
import dev.recourse.runtime.Distribution;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.variables.IntVar;

/**
 * The inventory, expanded by hand: an order at each node of the tree, and a stock on each branch.
 */
final class InventoryByHand {
  private static final int MOST = 40;
  private static final int FAR = 300;

  private final int periods;
  private final Model model = new Model();
  private final List<IntVar> orders = new ArrayList<>();
  private final List<IntVar> costs = new ArrayList<>();
  private final IntStream.Builder weights = IntStream.builder();

  private InventoryByHand(int periods) {
    this.periods = periods;
  }

  /** The probabilities are tenths, so weights in units of 10^-periods are exact. */
  static Result choco(int periods, Duration limit) {
    InventoryByHand expanded = new InventoryByHand(periods);
    Model model = expanded.model;
    int scale = (int) Math.pow(10, periods);
    expanded.addNode(0, model.intVar(0), scale);
    IntVar cost = model.intVar("cost", 0, 2_000 * scale, true);
    model
        .scalar(
            expanded.costs.toArray(IntVar[]::new), expanded.weights.build().toArray(), "=", cost)
        .post();
    model.getSolver().setSearch(Search.inputOrderLBSearch(expanded.orders.toArray(IntVar[]::new)));
    return ByHand.choco(model, cost, scale, limit);
  }

  private void addNode(int t, IntVar before, int weight) {
    IntVar order = model.intVar(0, MOST, true);
    IntVar available = model.intVar(-FAR, FAR, true);
    model.arithm(before, "+", order, "=", available).post();
    orders.add(order);
    charge(order, 2 * weight);
    charge(model.isGeq(order, 1), 50 * weight);
    Distribution<Integer> law = Inventory.forecast(t);
    for (int k = 0; k < law.values().size(); k++) {
      int share = (int) Math.round(weight * law.probabilityAt(k));
      IntVar stock = model.offset(available, -law.values().get(k));
      charge(positivePart(stock), share);
      charge(positivePart(model.neg(stock)), 5 * share);
      if (t + 1 < periods) {
        addNode(t + 1, stock, share);
      }
    }
  }

  private IntVar positivePart(IntVar amount) {
    IntVar part = model.intVar(0, FAR, true);
    model.max(part, amount, model.intVar(0)).post();
    return part;
  }

  private void charge(IntVar amount, int weight) {
    costs.add(amount);
    weights.add(weight);
  }

  static Result mip(int periods, String solverName, Duration limit) {
    return ByHand.mip(solverName, limit, solver -> addNode(solver, periods, List.of(), 0, 1));
  }

  private static void addNode(
      MPSolver solver, int periods, List<MPVariable> earlier, int sold, double probability) {
    MPVariable order = solver.makeIntVar(0, MOST, "");
    MPVariable placed = solver.makeBoolVar("");
    MPConstraint onlyIfPlaced = solver.makeConstraint(-MPSolver.infinity(), 0);
    onlyIfPlaced.setCoefficient(order, 1);
    onlyIfPlaced.setCoefficient(placed, -MOST);
    solver.objective().setCoefficient(order, 2 * probability);
    solver.objective().setCoefficient(placed, 50 * probability);
    List<MPVariable> ordered = Stream.concat(earlier.stream(), Stream.of(order)).toList();
    Distribution<Integer> law = Inventory.forecast(earlier.size());
    for (int k = 0; k < law.values().size(); k++) {
      int total = sold + law.values().get(k);
      double share = probability * law.probabilityAt(k);
      MPVariable stock = solver.makeNumVar(0, MPSolver.infinity(), "");
      MPVariable backlog = solver.makeNumVar(0, MPSolver.infinity(), "");
      MPConstraint balance = solver.makeConstraint(total, total);
      ordered.forEach(each -> balance.setCoefficient(each, 1));
      balance.setCoefficient(stock, -1);
      balance.setCoefficient(backlog, 1);
      solver.objective().setCoefficient(stock, share);
      solver.objective().setCoefficient(backlog, 5 * share);
      if (ordered.size() < periods) {
        addNode(solver, periods, ordered, total, share);
      }
    }
  }
}
