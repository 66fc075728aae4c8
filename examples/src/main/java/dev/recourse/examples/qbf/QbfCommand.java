package dev.recourse.examples.qbf;

import dev.recourse.examples.cli.ExampleCommand;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Decides a quantified Boolean formula. */
@Command(name = "qbf", description = "Decide a quantified Boolean formula.")
public final class QbfCommand extends ExampleCommand {
  private static final Pattern LITERAL = Pattern.compile("-?[1-9][0-9]{0,2}");

  @Option(
      names = "--clauses",
      paramLabel = "TEXT",
      description =
          "Clauses of variables 1 to 999, with - for not. Odd variables are existential, and even ones universal. The default is '${DEFAULT-VALUE}'.")
  String clauses = "1 2, 2 3, -2 -3, 3 4 5, -4 -5 -1";

  @Override
  protected Solution<?> run() throws IOException {
    int[][] parsed = Arrays.stream(clauses.split(",", -1)).map(this::clause).toArray(int[][]::new);
    Solution<QuantifiedFormula> strategy = solve(QuantifiedFormula.problem(parsed));
    if (strategy.status() != Status.UNKNOWN) {
      out().println("The formula is " + strategy.hasPolicy() + ".");
    }
    return strategy;
  }

  private int[] clause(String text) {
    String[] literals = text.strip().split("\\s+", -1);
    require(
        Arrays.stream(literals).allMatch(LITERAL.asMatchPredicate()),
        "'" + text.strip() + "' is not a clause: write variables from 1 to 999, as in '1 -2 3'.");
    return Arrays.stream(literals).mapToInt(Integer::parseInt).toArray();
  }
}
