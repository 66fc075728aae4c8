package dev.recourse.examples.portfolio;

import dev.recourse.examples.cli.ExampleCommand;
import dev.recourse.examples.cli.MipOptions;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Solves {@link Portfolio} or {@link WholePortfolio}. */
@Command(
    name = "portfolio",
    description =
        "Split wealth between stock and bonds to reach a goal (continuous, or in whole numbers).")
public final class PortfolioCommand extends ExampleCommand {
  enum Variant {
    TEXTBOOK,
    PAPER,
    SMALL,
    LARGE
  }

  @Option(
      names = "--variant",
      paramLabel = "NAME",
      description =
          "textbook (8 scenarios, the default), paper (the same market, in whole numbers), or with our own data small (240) or large (5,760).")
  Variant variant = Variant.TEXTBOOK;

  @Mixin MipOptions mip = new MipOptions();

  @Override
  protected Solution<?> run() throws IOException {
    Problem<?> problem =
        switch (variant) {
          case TEXTBOOK -> Portfolio.textbook();
          case PAPER -> WholePortfolio.problem();
          case SMALL -> Portfolio.small();
          case LARGE -> Portfolio.large();
        };
    return solve(mip.applyTo(problem));
  }
}
