package dev.recourse.examples.cluster;

import dev.recourse.examples.cli.SolveOptions;
import dev.recourse.examples.inventory.Inventory;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.analysis.ValueOfInformation;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Works out the inventory's value of information on a cluster. */
@Command(
    name = "cluster",
    abbreviateSynopsis = true,
    description = "The inventory's value of information, on two Hazelcast members on loopback.")
public final class ClusterCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin SolveOptions options = new SolveOptions();

  @Option(
      names = "--lose-member",
      description = "Kill one member part-way. The other redoes its work.")
  boolean loseMember;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    try (LocalCluster cluster = new LocalCluster()) {
      out.println("Members at the start: " + cluster.size());
      Problem<Inventory> problem =
          options.applyTo(Inventory.problem(5)).executor(cluster.executor());
      if (loseMember) {
        problem =
            problem.onProgress(
                progress -> {
                  if (progress.phase().startsWith("wait and see: 1 of")) {
                    cluster.loseMember();
                  }
                });
      }
      out.println(ValueOfInformation.of(problem));
      out.println("Members at the end: " + cluster.size());
    }
    return 0;
  }
}
