package dev.recourse.examples.bench;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPSolver;
import java.util.function.Consumer;

/** Runs a hand-written linear program. */
final class LinearByHand {
  private LinearByHand() {}

  static double maximize(String solverName, Consumer<MPSolver> model) {
    Loader.loadNativeLibraries();
    MPSolver solver = MPSolver.createSolver(solverName);
    try {
      model.accept(solver);
      solver.objective().setMaximization();
      if (solverName.startsWith("HIGHS")) {
        solver.setSolverSpecificParametersAsString("output_flag=false");
      }
      MPSolver.ResultStatus status = solver.solve();
      if (status != MPSolver.ResultStatus.OPTIMAL) {
        throw new IllegalStateException(solverName + " ended with " + status);
      }
      return solver.objective().value();
    } finally {
      solver.delete();
    }
  }
}
