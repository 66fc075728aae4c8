package shop;

import static shop.StallModel.products;

import dev.recourse.runtime.Solution;
import java.util.Locale;

class Main {
  public static void main(String[] args) {
    Solution<Stall> plan = StallModel.of(Stall::new).solve();
    System.out.printf(
        Locale.ROOT,
        "%s %.2f with %d and %d",
        plan.status(),
        plan.objective(),
        plan.get(products(0).stock()),
        plan.get(products(1).stock()));
  }
}
