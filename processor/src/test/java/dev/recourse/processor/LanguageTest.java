package dev.recourse.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.testing.compile.JavaFileObjects;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each sample model uses one part of the language in many ways, and must mean what Java means. */
class LanguageTest {
  private static final Build SAMPLES =
      new Build(
          Stream.of(
                  "Inventory",
                  "Control",
                  "Collections",
                  "Observed",
                  "Domain",
                  "Hidden",
                  "Corners",
                  "Dispatch",
                  "other/Base")
              .map(name -> JavaFileObjects.forResource("samples/" + name + ".java"))
              .toList());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Inventory",
        "Control",
        "Collections",
        "Observed",
        "Domain",
        "Hidden",
        "Hidden$Nested",
        "Corners",
        "Dispatch"
      })
  void templateAgreesWithJava(String model) {
    assertThat(Agreement.check(SAMPLES.bind("samples." + model), 400, model)).isGreaterThan(100);
  }

  @Test
  void theUsersClassesMayShareNamesWithThoseOfGeneratedCode() {
    Build build =
        Build.of(
            """
        enum Direction { UP, DOWN }
        record Member(int size) {}
        class SuppressWarnings {}
        class Term { @Decision(stage = 1) boolean on; int worth(Direction way, Member member) { return on && way == Direction.UP ? member.size() : 1; } }
        @StochasticModel class M {
          List<Term> terms = List.of(new Term());
          Member member = new Member(3);
          @Maximize @Expected int value() {
            Member own = member;
            int total = 0;
            for (Term term : terms) total += term.worth(Direction.UP, own);
            return total;
          }
        }
        """);

    assertThat(build.problem("M").solve().objective()).isEqualTo(3);
  }

  @Test
  void aCommentThatEndsInAFullStopDoesNotHideTheClassAfterIt() {
    Build build =
        Build.of(
            """
        @StochasticModel class M {
          @Decision(stage = 1, min = 0, max = 9) int x;
          @Constraint boolean covers() { return x >= 4; }
          @Minimize @Expected int cost() {
            // Any class of a library will do.
            Status best = null;
            return best == null ? x : 0;
          }
        }
        """);

    assertThat(build.problem("M").solve().objective()).isEqualTo(4);
  }

  @Test
  void aSubclassCountsThoughNoSourceOfTheModelNamesIt() {
    Build build =
        new Build(
            List.of(
                Build.source("Tariff", "class Tariff { int charge(int n) { return n; } }"),
                Build.source(
                    "M",
                    """
        @StochasticModel class M {
          Tariff tariff;
          @Decision(stage = 1, min = 0, max = 9) int x;
          @Maximize @Expected int gain() { return tariff.charge(x); }
        }
        """),
                Build.source(
                    "Main",
                    """
        class Main {
          static class Steep extends Tariff { @Override int charge(int n) { return 3 * n; } }
          static double solve() {
            return MModel.of(() -> { M m = new M(); m.tariff = new Steep(); return m; }).solve().objective();
          }
        }
        """)));

    assertThat(build.call("Main", "solve")).isEqualTo(27.0);
  }

  /** In Java, 100 * 1.14 is just below 114, and 0.1 + 0.2 just above 0.3. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "114 <= 100 * 1.14 # x # 9",
        "114.000001 <= 100 * rate || x <= 2 # x # 2",
        "x == 0 || 114 <= 100 * rate # x # 9",
        "0.1 + 0.2 == 0.3 && !(0.1 + 0.2 != 0.3) && !(0.1 + 0.2 > 0.3) # x # 9",
        "x <= 3 || DoubleStream.of(rate).allMatch(each -> 100 * each >= 114) # x # 9",
        "x <= 3 || 114 <= 100 * (x >= 0 ? rate : rate) # x # 9",
        "true # 100 * rate < 114 ? x : 2 * x # 18",
        "true # bonus() + bonus() # 36",
        "x <= 3 || fitsInJava() # x # 3",
        "true # rounds() # 27",
        "x <= 3 || Double.NaN <= rate || Double.POSITIVE_INFINITY <= rate # x # 3"
      })
  void dataIsComparedAsTheDecimalsThatWereWritten(String rule, String gain, double best) {
    Build build =
        Build.of(
            """
        @StochasticModel class M {
          double rate = 1.14;
          @Decision(stage = 1, min = 0, max = 9) int x;
          @Constraint boolean rule() { return %s; }
          @Maximize @Expected int gain() { return %s; }
          boolean fitsInJava() { return 114 <= 100 * rate; }
          int bonus() { if (100 * rate >= 114) return 2 * x; return 0; }
          int rounds() { int total = 0; for (double p = 0; p <= 0.3; p += 0.1) total += x; return total; }
        }
        """
                .formatted(rule, gain));

    assertThat(build.problem("M").solve().objective()).isEqualTo(best);
  }

  @Test
  void oneClassIsSolvedWithDifferentDataOnSeveralThreads() {
    Build build =
        Build.of(
            """
        @StochasticModel class M {
          final int extra;
          @Decision(stage = 1, min = 0, max = 99) int x;
          @Stochastic(stage = 1, uniform = {1, 3}) int[] d = new int[2];
          M(int extra) { this.extra = extra; }
          int largest() { int[] copy = d.clone(); Arrays.sort(copy); return copy[1] + extra; }
          @Constraint boolean covers() { return x >= largest(); }
          @Minimize @Expected int cost() { return x; }
          static double solve(int extra) { return MModel.of(() -> new M(extra)).solve().objective(); }
        }
        """);

    assertThat(IntStream.range(0, 16).parallel().mapToObj(extra -> build.call("M", "solve", extra)))
        .containsExactlyElementsOf(IntStream.range(0, 16).mapToObj(extra -> 3.0 + extra).toList());
  }

  @Test
  void inventoryHasItsKnownOptimum() {
    Solution<?> solution = SAMPLES.problem("samples.Inventory").solve();

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(56, within(1e-9));
  }
}
