package dev.recourse.examples.cli;

import dev.recourse.report.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --report}. A command takes it as a {@code @Mixin}. */
public final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the result as an HTML page.")
  @Nullable Path file;

  private @Nullable Report<?> report;
  private final List<UnaryOperator<Report<?>>> additions = new ArrayList<>();

  public boolean isWanted() {
    return file != null;
  }

  /** Sets what to report on. The last call counts. */
  public void show(Report<?> report) {
    this.report = report;
  }

  /** Adds to the report, as in {@code add(page -> page.with(frontier))}. */
  public void add(UnaryOperator<Report<?>> addition) {
    additions.add(addition);
  }

  /** Writes the report, if one was asked for, and says where. */
  public void write(PrintWriter out) throws IOException {
    Report<?> whole = report;
    if (file != null && whole != null) {
      for (UnaryOperator<Report<?>> addition : additions) {
        whole = addition.apply(whole);
      }
      whole.write(file);
      out.println("Report: " + file.toAbsolutePath().normalize());
    }
  }
}
