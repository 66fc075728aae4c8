package dev.recourse.examples.cli;

import dev.recourse.ortools.Mip;
import dev.recourse.ortools.MipSolver;
import dev.recourse.runtime.Problem;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the examples that the MIP engine solves. */
public final class MipOptions {
  @Option(names = "--solver", description = "The solver within OR-Tools: ${COMPLETION-CANDIDATES}.")
  @Nullable MipSolver solver;

  @Option(
      names = "--lp",
      paramLabel = "FILE",
      description = "Also write the linear model as an LP file.")
  @Nullable Path lp;

  @Option(names = "--mps", paramLabel = "FILE", description = "Also write it as an MPS file.")
  @Nullable Path mps;

  /** Writes the files that were asked for, and returns the problem to solve. */
  public <M> Problem<M> applyTo(Problem<M> problem) throws IOException {
    if (lp != null) {
      Mip.writeLp(problem, lp);
    }
    if (mps != null) {
      Mip.writeMps(problem, mps);
    }
    return solver == null ? problem : Mip.using(problem, solver);
  }
}
