package dev.recourse.examples.cli;

import dev.recourse.runtime.CsvFile;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Reduction;
import dev.recourse.runtime.Solution;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which scenarios to plan for, and the one that writes them out. */
final class ScenarioOptions {
  @Option(
      names = "--scenarios",
      paramLabel = "FILE",
      description =
          "Plan for the scenarios of a CSV file: one a row, in columns such as demand[0].")
  @Nullable Path file;

  @Option(
      names = "--charset",
      paramLabel = "NAME",
      description = "That file's encoding, if it cannot be detected.")
  @Nullable Charset charset;

  @Option(
      names = "--decimal-mark",
      paramLabel = "MARK",
      description = "The decimal mark of CSV files: . or ,")
  @Nullable Character decimalMark;

  @Option(
      names = "--reduce",
      paramLabel = "METHOD",
      converter = ReductionConverter.class,
      description = "Solve a smaller tree: " + ReductionConverter.FORMS + ".")
  @Nullable Reduction reduction;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Write the policy as CSV, one row for each scenario.")
  @Nullable Path output;

  <M> Problem<M> applyTo(Problem<M> example) throws IOException {
    Problem<M> problem = file == null ? example : example.scenarios(csv(file).scenarios());
    return reduction == null ? problem : problem.reduce(reduction);
  }

  void write(Solution<?> solution) throws IOException {
    if (output != null && solution.hasPolicy()) {
      csv(output).write(solution);
    }
  }

  private CsvFile csv(Path path) {
    CsvFile csv = charset == null ? CsvFile.at(path) : CsvFile.at(path).charset(charset);
    return decimalMark == null ? csv : csv.decimalMark(decimalMark);
  }
}
