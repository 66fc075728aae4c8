package dev.recourse.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.runtime.ModelException;
import org.junit.jupiter.api.Test;

/** What the runtime makes of generated code, where only the data can tell. */
class BindingTest {
  private static final Build BUILD =
      Build.of(
          """
          class M {
            static class Stock {
              @Decision(stage = Stage.EACH, min = 0, max = 3) int[] order = new int[40];
              @Stochastic(stage = Stage.EACH, values = {1, 2}) int[] demand = new int[40];
            }

            @StochasticModel
            static class Twice extends Stock {
              int sold(int t) { return Math.min(demand[t], stock(t - 1) + order[t]); }
              int stock(int t) { return t < 0 ? 0 : stock(t - 1) + order[t] - sold(t); }
              @Minimize @Expected int left() { return stock(39); }
            }

            @StochasticModel
            static class OnceInEachArm extends Stock {
              int stock(int t) {
                if (t < 0) return 2;
                if (order[t] > 1) return Math.min(5, stock(t - 1) + 1);
                return Math.max(1, stock(t - 1) - demand[t]);
              }
              @Minimize @Expected int left() { return stock(39); }
            }

            record Day(int[] duration) {}

            static class Jobs {
              @Decision(stage = 2, min = 0, max = 9) int[] start = new int[2];
              @Stochastic(from = "days") Day day;
              Distribution<Day> days;

              Jobs(int... other) {
                days = Distribution.of(List.of(new Day(new int[] {2, 3}), new Day(other)), new double[] {1, 1});
              }

              @Constraint boolean apart() { return Constraints.noOverlap(start, day.duration()); }
              @Minimize @Expected int waiting() { return start[0] + start[1]; }
            }

            @StochasticModel static class EvenJobs extends Jobs { EvenJobs() { super(4, 1); } }
            @StochasticModel static class UnevenJobs extends Jobs { UnevenJobs() { super(4); } }
          }
          """);

  @Test
  void aRecursionThatDoublesIsRefusedWithItsFix() {
    assertThatThrownBy(() -> BUILD.bind("M$Twice"))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("'stock' calls itself more than once", "left()", "var before");
  }

  @Test
  void callsInDifferentArmsDoNotDouble() {
    assertThat(BUILD.problem("M$OnceInEachArm").solve().objective()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aGlobalConstraintTakesAnArrayFromAStochasticRecord() {
    assertThat(BUILD.problem("M$EvenJobs").solve().objective()).isEqualTo(1.5);
    assertThatThrownBy(() -> BUILD.bind("M$UnevenJobs"))
        .hasMessageContainingAll("apart()", "differs in length");
  }
}
