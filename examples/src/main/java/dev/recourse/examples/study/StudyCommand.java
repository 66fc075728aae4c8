package dev.recourse.examples.study;

import dev.recourse.examples.cli.ReportOption;
import dev.recourse.examples.cli.SolveOptions;
import dev.recourse.examples.farm.Farm;
import dev.recourse.examples.inventory.Inventory;
import dev.recourse.examples.inventory.ServiceLevelInventory;
import dev.recourse.examples.portfolio.Portfolio;
import dev.recourse.report.Report;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.analysis.ReductionStudy;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the study of the reduction methods. */
@Command(
    name = "study",
    abbreviateSynopsis = true,
    description =
        "Compare the methods of scenario reduction by the first decisions that they give.")
public final class StudyCommand implements Callable<Integer> {
  enum Case {
    SMALL_PORTFOLIO,
    LARGE_PORTFOLIO,
    SMALL_FARM,
    LARGE_FARM,
    INVENTORY,
    SERVICE_LEVEL
  }

  /** A problem, how often to try each reduction, and how many scenarios to keep. */
  private record Subject(String title, Problem<?> problem, int repetitions, int... sizes) {}

  @Spec CommandSpec spec;
  @Mixin SolveOptions options = new SolveOptions();
  @Mixin ReportOption report = new ReportOption();

  @Parameters(
      paramLabel = "CASE",
      description = "Any of ${COMPLETION-CANDIDATES}. The default is all.")
  List<Case> cases = new ArrayList<>();

  @Option(
      names = "--repetitions",
      paramLabel = "N",
      description =
          "With how many seeds each reduction is tried. The default is 10, or 3 if large.")
  @Nullable Integer repetitions;

  private static Subject subject(Case chosen) {
    return switch (chosen) {
      case SMALL_PORTFOLIO ->
          new Subject("Portfolio, 4 periods", Portfolio.small(), 10, 12, 24, 60, 120);
      case LARGE_PORTFOLIO ->
          new Subject("Portfolio, 8 periods", Portfolio.large(), 3, 58, 288, 1152);
      case SMALL_FARM -> new Subject("Farm, 1 year", Farm.tenWeathers(1), 10, 2, 3, 5, 8);
      case LARGE_FARM -> new Subject("Farm, 4 years", Farm.tenWeathers(4), 3, 10, 100, 1000);
      case INVENTORY ->
          new Subject("Inventory, 5 periods", Inventory.problem(5), 10, 10, 51, 205, 512);
      case SERVICE_LEVEL ->
          new Subject(
              "Service level 0.9, 3 periods",
              ServiceLevelInventory.problem(3, 0.9),
              10,
              3,
              6,
              16,
              32);
    };
  }

  @Override
  public Integer call() throws IOException {
    if (report.isWanted() && cases.size() != 1) {
      throw new ParameterException(
          spec.commandLine(),
          "A report shows one study. Name its case, as in: study inventory --report FILE");
    }
    PrintWriter out = spec.commandLine().getOut();
    for (Case chosen : cases.isEmpty() ? List.of(Case.values()) : cases) {
      Subject subject = subject(chosen);
      Problem<?> problem = options.applyTo(subject.problem());
      ReductionStudy study =
          ReductionStudy.of(
              problem,
              Objects.requireNonNullElse(repetitions, subject.repetitions()),
              subject.sizes());
      out.printf("%s: %s%n%n", subject.title(), study);
      if (Thread.currentThread().isInterrupted()) {
        return 1;
      }
      if (report.isWanted()) {
        report.show(Report.of(problem.solve()).title(subject.title()).with(study));
      }
    }
    report.write(out);
    return 0;
  }
}
