package dev.recourse.ortools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.modelbuilder.ModelBuilder;
import com.google.ortools.modelbuilder.ModelSolver;
import com.google.ortools.modelbuilder.SolveStatus;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.recourse.annotations.CVaR;
import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  @TempDir Path folder;

  /** Its names are keywords of the formats, or hold what they forbid. */
  @StochasticModel
  static class Awkward {
    final Distribution<String> skies =
        Distribution.of(List.of("dry: 1 <= x", "dry; 1 >= x", "wet\nEnd"), new double[] {1, 1, 1});

    @Decision(stage = 1, min = -3, max = 9)
    int end;

    @Decision(stage = 1, max = 50)
    double inflow;

    @Decision(stage = 2, min = 0, max = 40)
    double[] sold = new double[2];

    @Stochastic(from = "skies")
    String sky;

    @Stochastic(values = {-1.5, 2})
    double shift;

    @Constraint
    boolean stocked(@Over("sold") int i) {
      return sold[i] <= inflow / 3 + end * shift + sky.length();
    }

    @Chance(p = 0.5)
    boolean brisk() {
      return sold[0] >= 22;
    }

    @Maximize
    @CVaR(tail = 0.5, weight = 0.5)
    double profit() {
      return 1234.56789 + 1.1 * sold[0] + sold[1] - 0.7 * inflow - (end > 0 ? 2 : 0);
    }
  }

  /** The reader of HiGHS, which shares nothing with our writers. */
  interface Reader extends Library {
    Pointer Highs_create();

    int Highs_setBoolOptionValue(Pointer highs, String option, int value);

    int Highs_setDoubleOptionValue(Pointer highs, String option, double value);

    int Highs_readModel(Pointer highs, String file);

    int Highs_run(Pointer highs);

    double Highs_getObjectiveValue(Pointer highs);

    void Highs_destroy(Pointer highs);
  }

  private final Problem<Awkward> problem = ExportTest_AwkwardModel.of(Awkward::new);

  @Test
  @EnabledOnOs(OS.LINUX)
  void bothFilesReadBackToTheSameOptimumInHighs() throws IOException {
    double optimum = problem.solve().objective();
    Mip.writeLp(problem, folder.resolve("model.lp"));
    Mip.writeMps(problem, folder.resolve("model.mps"));
    Reader reader = Native.load("libhighs.so.1", Reader.class);
    for (String file : List.of("model.lp", "model.mps")) {
      Pointer highs = reader.Highs_create();
      reader.Highs_setBoolOptionValue(highs, "output_flag", 0);
      reader.Highs_setDoubleOptionValue(highs, "mip_rel_gap", 0);
      assertThat(reader.Highs_readModel(highs, folder.resolve(file).toString())).as(file).isZero();
      reader.Highs_run(highs);
      assertThat(reader.Highs_getObjectiveValue(highs)).as(file).isCloseTo(optimum, within(1e-5));
      reader.Highs_destroy(highs);
    }
  }

  @Test
  void theMpsFileReadsBackInOrTools() throws IOException {
    double optimum = problem.solve().objective();
    Path file = folder.resolve("model.mps");
    Mip.writeMps(problem, file);
    ModelBuilder model = new ModelBuilder();
    assertThat(model.importFromMpsString(Files.readString(file))).isTrue();
    ModelSolver solver = new ModelSolver("scip");
    assertThat(solver.solve(model)).isEqualTo(SolveStatus.OPTIMAL);
    assertThat(solver.getObjectiveValue()).isCloseTo(optimum, within(1e-5));
  }

  @Test
  void usesTheUsersNames() throws IOException {
    Path file = folder.resolve("model.lp");
    Mip.writeLp(problem, file);
    assertThat(Files.readString(file))
        .contains(
            "Maximize", " _inflow", "sold(1){sky@wet_End,shift@~1.5}", "stocked(0)#", "brisk()#");
  }

  @Test
  void aRefusalLeavesTheFileAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("model.lp"), "old");
    assertThatThrownBy(
            () ->
                Mip.writeLp(problem.objective((outcome, direction) -> outcome.quantile(0.5)), file))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("profit()");
    assertThat(file).hasContent("old");
  }
}
