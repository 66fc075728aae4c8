package dev.recourse.examples.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** TREE finds the same state however a running total is written. */
class StateTest {
  enum Form {
    RECURSION,
    RUNNING_LOCAL,
    SUM
  }

  @StochasticModel
  static class Stock {
    final Form form;

    @Decision(stage = Stage.EACH, min = 0, max = 4)
    final int[] order;

    @Stochastic(
        stage = Stage.EACH,
        uniform = {1, 3})
    final int[] demand;

    Stock(Form form, int periods) {
      this.form = form;
      order = new int[periods];
      demand = new int[periods];
    }

    int recursion(int t) {
      return (t == 0 ? 0 : recursion(t - 1)) + order[t] - demand[t];
    }

    int sum(int t) {
      return IntStream.rangeClosed(0, t).map(i -> order[i]).sum()
          - IntStream.rangeClosed(0, t).map(i -> demand[i]).sum();
    }

    @Constraint
    boolean capped(@Over("order") int t) {
      return Math.abs(recursion(t)) <= 9;
    }

    @Minimize
    @Expected
    double cost() {
      double total = 0;
      int running = 0;
      for (int t = 0; t < order.length; t++) {
        running += order[t] - demand[t];
        int stock = form == Form.RECURSION ? recursion(t) : form == Form.SUM ? sum(t) : running;
        if (order[t] > 0) {
          total += 2.5;
        }
        total += stock >= 0 ? 0.3 * stock : -1.1 * stock;
      }
      return total;
    }
  }

  private static Solution<Stock> solve(Form form, int periods) {
    return StateTest_StockModel.of(() -> new Stock(form, periods)).solve();
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void theStateIsTheStock(Form form) {
    Solution<Stock> solution = solve(form, 30);
    assertThat(solution.statistics().engine()).isEqualTo(Engine.TREE);
    assertThat(solution.objective())
        .isCloseTo(solve(Form.RUNNING_LOCAL, 30).objective(), within(1e-9));
    // Two steps a period, each with at most 23 levels of stock.
    assertThat(solution.statistics().work().get("states")).isLessThanOrEqualTo(2L * 30 * 23);
  }

  @Test
  void fiveHundredPeriodsDoNotOverflowTheStack() {
    assertThat(solve(Form.RUNNING_LOCAL, 500).status()).isEqualTo(Status.OPTIMAL);
  }

  /** Sell once, at any of the prices that come up. Each method returns from inside its loop. */
  @StochasticModel
  static class Sale {
    @Stochastic(
        stage = Stage.EACH,
        uniform = {1, 6})
    final int[] price = new int[40];

    @Decision(stage = Stage.EACH, firstStage = 2)
    final boolean[] sell = new boolean[40];

    @Constraint
    boolean neverAtOne() {
      for (int t = 0; t < sell.length; t++) {
        if (sell[t]) {
          return price[t] > 1;
        }
      }
      return true;
    }

    @Maximize
    @Expected
    int proceeds() {
      for (int t = 0; t < sell.length; t++) {
        if (sell[t]) {
          return 10 * price[t] - t;
        }
      }
      return -sell.length;
    }
  }

  @Test
  void anEarlyReturnKeepsOnlyWhetherItHasHappened() {
    double waiting = -40;
    for (int t = 39; t >= 0; t--) {
      double total = waiting;
      for (int price = 2; price <= 6; price++) {
        total += Math.max(10 * price - t, waiting);
      }
      waiting = total / 6;
    }
    Solution<Sale> solution = StateTest_SaleModel.of(Sale::new).solve();
    assertThat(solution.objective()).isCloseTo(waiting, within(1e-9));
    assertThat(solution.statistics().work().get("states")).isLessThan(40L * 30);
  }
}
