package dev.recourse.examples.cli;

import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Reduction;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.analysis.Frontier;
import dev.recourse.runtime.analysis.OutOfSample;
import dev.recourse.runtime.analysis.ValueOfInformation;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that ask for more than one solve. */
final class AnalysisOptions {
  @Option(
      names = "--value-of-information",
      description = "Also give wait and see, the result of the plan for the mean, EVPI and VSS.")
  boolean valueOfInformation;

  @Option(
      names = "--frontier",
      paramLabel = "LAMBDA",
      arity = "0..1",
      split = ",",
      fallbackValue = "0,0.5,1,2,3,4",
      description = "Also trade the mean against its deviation. The default is ${FALLBACK-VALUE}.")
  double[] lambdas = {};

  @Option(
      names = "--service-frontier",
      paramLabel = "P",
      arity = "0..1",
      split = ",",
      fallbackValue = "0.5,0.7,0.8,0.9,0.95,1",
      description =
          "Also vary the level of the chance constraints. The default is ${FALLBACK-VALUE}.")
  double[] levels = {};

  @Option(
      names = "--out-of-sample",
      paramLabel = "METHOD",
      converter = ReductionConverter.class,
      description =
          "Also estimate the first decisions' optimality gap, on trees drawn by sample:N, latin-hypercube:N or branching:K,K...")
  @Nullable Reduction sampling;

  @Option(
      names = "--replications",
      paramLabel = "N",
      description = "How many such trees. The default is 20.")
  int replications = 20;

  /** Runs and prints the analyses that were asked for, unless Ctrl-C has come first. */
  <M> void run(Problem<M> problem, Solution<M> solution, PrintWriter out, ReportOption report) {
    if (goesOn(valueOfInformation)) {
      ValueOfInformation value = ValueOfInformation.of(problem);
      print("The value of information:", value, out);
      report.add(page -> page.with(value));
    }
    if (goesOn(lambdas.length > 0)) {
      show(Frontier.overLambda(problem, lambdas), out, report);
    }
    if (goesOn(levels.length > 0)) {
      show(Frontier.overServiceLevel(problem, levels), out, report);
    }
    if (sampling != null && goesOn(solution.hasPolicy())) {
      print(
          "The first decisions, on " + replications + " fresh trees of " + sampling + ":",
          OutOfSample.of(problem, solution, sampling, replications),
          out);
    }
  }

  private static boolean goesOn(boolean wanted) {
    return wanted && !Thread.currentThread().isInterrupted();
  }

  private static void show(Frontier frontier, PrintWriter out, ReportOption report) {
    print("The frontier:", frontier, out);
    report.add(page -> page.with(frontier));
  }

  private static void print(String title, Object result, PrintWriter out) {
    out.println(title);
    result.toString().lines().forEach(line -> out.println("  " + line));
  }
}
