package dev.recourse.examples.books;

import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;

/** Print enough books to meet each quarter's demand four times in five. Any such policy will do. */
@StochasticModel
public class BookProduction {
  @Decision(stage = Stage.EACH, min = 0, max = 110)
  public int[] printed;

  @Stochastic(
      stage = Stage.EACH,
      uniform = {100, 105})
  public int[] demand;

  public BookProduction(int quarters) {
    printed = new int[quarters];
    demand = new int[quarters];
  }

  public static Problem<BookProduction> problem(int quarters) {
    return BookProductionModel.of(() -> new BookProduction(quarters));
  }

  int available(int quarter) {
    return (quarter == 0 ? 0 : carried(quarter - 1)) + printed[quarter];
  }

  /** Demand that is not met is lost. */
  int carried(int quarter) {
    return Math.max(0, available(quarter) - demand[quarter]);
  }

  @Chance(p = 0.8)
  public boolean demandMet(@Over("printed") int quarter) {
    return demand[quarter] <= available(quarter);
  }
}
