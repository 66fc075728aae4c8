package dev.recourse.runtime.internal.choco;

import java.util.List;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.constraints.Constraint;
import org.chocosolver.solver.constraints.Propagator;
import org.chocosolver.solver.constraints.PropagatorPriority;
import org.chocosolver.solver.exception.ContradictionException;
import org.chocosolver.solver.variables.IntVar;
import org.chocosolver.solver.variables.events.IntEventType;
import org.chocosolver.util.ESat;

/** Keeps a variable equal to an operand. */
final class PropEqual extends Propagator<IntVar> {
  private final Operand result;
  private final Operand expression;

  private PropEqual(IntVar result, Operand expression) {
    super(Operand.scope(result, List.of(expression)), PropagatorPriority.LINEAR, false);
    this.result = new Operand.Plain(result);
    this.expression = expression;
  }

  static void post(IntVar result, Operand expression) {
    Model model = result.getModel();
    model.post(new Constraint("EXPRESSION", new PropEqual(result, expression)));
  }

  @Override
  public int getPropagationConditions(int position) {
    return IntEventType.boundAndInst();
  }

  @Override
  public void propagate(int events) throws ContradictionException {
    expression.refresh();
    result.restrict(expression.lo(), expression.hi());
    expression.restrict(result.lo(), result.hi());
  }

  @Override
  public ESat isEntailed() {
    expression.refresh();
    return isCompletelyInstantiated() ? ESat.eval(expression.lo() == result.lo()) : ESat.UNDEFINED;
  }
}
