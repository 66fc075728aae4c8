package dev.recourse.runtime.internal.choco;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** One depth-first search from the current domains. It keeps its own stack, as it can be deep. */
final class Descent {
  private static final class Choice {
    final List<Brancher.Part> parts;
    final int firstOpen;
    int next;

    Choice(List<Brancher.Part> parts, int firstOpen) {
      this.parts = parts;
      this.firstOpen = firstOpen;
    }
  }

  private final Store store;
  private final Brancher brancher;
  private final Brancher.Order order;
  private final boolean byCost;
  private final List<Choice> path = new ArrayList<>();

  /** The least cost of the node that is being worked on, which no choice lists any more. */
  private double currentLeast;

  private long nodes;

  /**
   * Prepares a search.
   *
   * @param byCost whether to look ahead for the cheapest branch, which takes about twice as long
   */
  Descent(Store store, Brancher brancher, Brancher.Order order, boolean byCost) {
    this.store = store;
    this.brancher = brancher;
    this.order = order;
    this.byCost = byCost;
    currentLeast = store.leastCost();
  }

  /**
   * Visits each solution once, and then puts the domains back. They must be propagated.
   *
   * @param onSolution called with every variable fixed; false stops the search
   * @return whether it saw everything
   */
  boolean run(long mostFailures, BooleanSupplier onSolution) {
    long start = brancher.failures();
    boolean wanted = open(0, onSolution);
    // Each choice on the path has one saved state: the domains from before it.
    while (wanted && !path.isEmpty() && brancher.failures() - start <= mostFailures) {
      Choice choice = path.get(path.size() - 1);
      store.restore();
      if (choice.next == choice.parts.size()) {
        path.remove(path.size() - 1);
        continue;
      }
      store.save();
      Brancher.Part part = choice.parts.get(choice.next++);
      currentLeast = part.leastCost();
      if (currentLeast <= store.costLimit() && brancher.enter(part)) {
        wanted = open(choice.firstOpen, onSolution);
      }
      currentLeast = Double.POSITIVE_INFINITY;
    }
    path.forEach(choice -> store.restore());
    return wanted && path.isEmpty();
  }

  private boolean open(int from, BooleanSupplier onSolution) {
    nodes++;
    int first = from;
    while (first < store.size() && store.variable(first).isInstantiated()) {
      first++;
    }
    if (first == store.size()) {
      return onSolution.getAsBoolean();
    }
    int variable = brancher.choose(order, first);
    path.add(
        new Choice(
            byCost ? brancher.splitByCost(variable) : brancher.splitAtTarget(variable), first));
    store.save();
    return true;
  }

  long nodes() {
    return nodes;
  }

  /** No solution that it has not seen costs less, however it stopped. */
  double leastUnseenCost() {
    double least = currentLeast;
    for (Choice choice : path) {
      for (int i = choice.next; i < choice.parts.size(); i++) {
        least = Math.min(least, choice.parts.get(i).leastCost());
      }
    }
    return least;
  }

  /** The share of its tree that it has seen, if all branches of a choice were of one size. */
  double progress() {
    double done = 0;
    double share = 1;
    for (Choice choice : path) {
      share /= Math.max(1, choice.parts.size());
      done += share * Math.max(0, choice.next - 1);
    }
    return done;
  }
}
