package dev.recourse.junit;

import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.internal.api.DefaultProblem;
import dev.recourse.runtime.internal.api.Edit;
import dev.recourse.runtime.internal.api.Variables;
import dev.recourse.runtime.internal.template.Formula;
import dev.recourse.runtime.internal.template.Objective;
import dev.recourse.runtime.internal.template.Template;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Asks only whether a problem has a policy. */
final class Feasibility {
  private Feasibility() {}

  /** Solves without the objective, but with the policies that it rules out still ruled out. */
  static Solution<?> anyPolicy(Problem<?> problem) {
    return ((DefaultProblem<?>) problem)
        .with((Edit) (template, variables) -> withoutObjective(template))
        .solve();
  }

  private static Template withoutObjective(Template template) {
    List<Formula> constraints = new ArrayList<>(template.constraints());
    Objective objective = template.objective();
    if (objective != null) {
      constraints.addAll(objective.finiteness(template.graph()));
    }
    return template.withConstraints(constraints).withObjective(null);
  }

  /**
   * Why a decision cannot have the value that it is fixed at. A solve takes that for a slip and
   * throws, but to a test it is a plan that is not feasible.
   */
  static Optional<String> outOfBounds(Problem<?> problem) {
    DefaultProblem<?> edited = (DefaultProblem<?>) problem;
    Variables variables = new Variables(edited.source().bind(() -> {}));
    Map<Variables.Reference, Edit.Fix> last = new LinkedHashMap<>();
    for (Edit edit : edited.edits()) {
      if (edit instanceof Edit.Fix fix) {
        // A wrong name or type is a fault of the test, and throws here.
        Variables.Reference variable = variables.find(fix.path());
        variables.encode(variable, fix.value());
        last.put(variable, fix);
      }
    }
    try {
      last.values().forEach(fix -> fix.apply(variables.template(), variables));
      return Optional.empty();
    } catch (ModelException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }
}
