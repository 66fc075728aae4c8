package dev.recourse.examples.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the benchmark and prints its table. It exits with 1 if any answers disagree. */
@Command(name = "bench", description = "Time Recourse beside expanded models written by hand.")
public final class BenchCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "CASE",
      completionCandidates = Names.class,
      description = "The cases to run, or all if none is named: ${COMPLETION-CANDIDATES}.")
  List<String> names = new ArrayList<>();

  @Option(names = "--quick", description = "Stop each solve after 5 s, and make one warm run.")
  boolean quick;

  /** The names of the cases, for the help. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Cases.all().stream().map(Case::name).iterator();
    }
  }

  @Override
  public Integer call() throws IOException {
    List<String> known = Cases.all().stream().map(Case::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new ParameterException(
            spec.commandLine(),
            "There is no case '" + name + "'. The cases are " + String.join(", ", known) + ".");
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "Java %s on %s %s, %d cores%s%n%n",
        System.getProperty("java.version"),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        quick ? ", quick mode" : "");
    Table.HEADING.forEach(out::println);
    boolean agreed = true;
    try {
      for (Case problem : Cases.all()) {
        if (names.isEmpty() || names.contains(problem.name())) {
          agreed &= run(problem, out);
        }
      }
    } catch (InterruptedException e) {
      spec.commandLine().getErr().println("Stopped before the last case.");
      return 1;
    }
    return agreed ? 0 : 1;
  }

  private boolean run(Case problem, PrintWriter out) throws IOException, InterruptedException {
    List<Measurement> measurements = new ArrayList<>();
    for (int i = 0; i < problem.entrants().size(); i++) {
      measurements.add(Trial.launch(problem, i, quick));
    }
    Table.rows(problem, measurements, quick).forEach(out::println);
    return problem.agrees(measurements);
  }
}
