package dev.recourse.examples.templates;

import dev.recourse.examples.cli.ExampleCommand;
import dev.recourse.runtime.Solution;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Solves template design. */
@Command(
    name = "templates",
    description = "Lay out and run printing templates (CSPLib 2). The uncertainty is ours.")
public final class TemplatesCommand extends ExampleCommand {
  @Option(names = "--certain", description = "Take each demand to be exactly what was ordered.")
  boolean certain;

  @Option(
      names = "--least-waste",
      description = "Minimise the cost of scrap and shortage, in place of the runs.")
  boolean leastWaste;

  @Override
  protected Solution<?> run() throws IOException {
    int swing = certain ? 0 : 20;
    return leastWaste ? solve(LeastWaste.problem(swing)) : solve(FewestRuns.problem(swing));
  }
}
