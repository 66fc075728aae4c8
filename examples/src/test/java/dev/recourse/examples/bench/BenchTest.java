package dev.recourse.examples.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.examples.Run;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class BenchTest {
  private static final Duration AMPLE = Duration.ofMinutes(5);

  private static void assertProves(Result result, double optimum) {
    assertThat(result.proven()).isTrue();
    assertThat(result.hi()).isCloseTo(optimum, within(1e-6));
  }

  @Test
  void theHandWrittenInventoriesReachTheKnownOptimum() {
    assertProves(InventoryByHand.choco(2, AMPLE), 134.86);
    assertProves(InventoryByHand.mip(3, "SCIP", AMPLE), 226.28);
  }

  @Test
  void theHandWrittenBookModelsReachTheKnownOptimum() {
    assertThat(BooksByHand.choco(3, AMPLE).proven()).isTrue();
    assertProves(BooksByHand.mip(2, "SCIP", AMPLE), 29.0 / 9);
  }

  @Test
  void allThreeWorkshopsAgree() {
    double optimum = Workshop.problem(1).solve().objective();
    assertProves(WorkshopByHand.choco(1, AMPLE), optimum);
    assertProves(WorkshopByHand.cpSat(1, AMPLE), optimum);
    assertProves(WorkshopByHand.cpSat(3, AMPLE), Workshop.problem(3).solve().objective());
  }

  @Test
  void theTableShowsALimitAMissAndADisagreement() {
    Case.Entrant entrant = new Case.Entrant("some solver", AMPLE, limit -> Result.NOTHING);
    Case problem =
        new Case("toy", Result.exactly(10), 64, Target.timesFaster(10), List.of(entrant, entrant));
    Measurement ours = new Measurement(Result.exactly(10), 1, 0.5, 50);
    Measurement stopped = new Measurement(Result.between(9, 12, false), 20, 20, 70);
    assertThat(Table.rows(problem, List.of(ours, stopped), false))
        .containsExactly(
            "| toy | some solver | 10 | 0 | 0.5 | 1 |  | 50 | 10 times faster than by hand: met |",
            "|  | some solver | 9 to 12 | 25% | > 20 | > 20 | > 40 | 70 |  |");
    assertThat(Table.rows(problem, List.of(ours, ours), false).get(0)).contains("missed");
    Measurement wrong = new Measurement(Result.between(10.1, 12, false), 20, 20, 70);
    assertThat(Table.rows(problem, List.of(ours, wrong), false).get(0)).contains("disagree");
  }

  @Test
  void runsACaseByNameInAJvmOfItsOwn() {
    Run run = Run.of("bench", "--quick", "replay");
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out())
        .contains("| replay | 100,000 scenarios |", "|  | 10,000 scenarios |")
        .doesNotContain("poisson");
  }

  @Test
  void anUnknownCaseListsTheRealOnes() {
    Run run = Run.of("bench", "inventory");
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("no case 'inventory'", "inventory-52");
  }
}
