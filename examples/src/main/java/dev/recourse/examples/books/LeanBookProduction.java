package dev.recourse.examples.books;

import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Problem;
import java.util.stream.IntStream;

/** The policy that carries the least stock. */
@StochasticModel
public final class LeanBookProduction extends BookProduction {
  public LeanBookProduction(int quarters) {
    super(quarters);
  }

  public static Problem<LeanBookProduction> of(int quarters) {
    return LeanBookProductionModel.of(() -> new LeanBookProduction(quarters));
  }

  @Minimize
  @Expected
  public int totalCarried() {
    return IntStream.range(0, printed.length).map(this::carried).sum();
  }
}
