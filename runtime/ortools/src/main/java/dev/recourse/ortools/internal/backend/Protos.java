package dev.recourse.ortools.internal.backend;

import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPVariableProto;
import dev.recourse.ortools.internal.linear.LinearProgram;

/** Writes a program as the message that OR-Tools takes in one call. */
final class Protos {
  private Protos() {}

  static MPModelProto.Builder of(LinearProgram program) {
    MPModelProto.Builder model = MPModelProto.newBuilder().setObjectiveOffset(program.offset());
    LinearProgram.Columns columns = program.columns();
    for (int column = 0; column < program.columnCount(); column++) {
      model.addVariable(
          MPVariableProto.newBuilder()
              .setLowerBound(columns.min()[column])
              .setUpperBound(columns.max()[column])
              .setIsInteger(columns.integers().get(column))
              .setObjectiveCoefficient(program.costs()[column]));
    }
    LinearProgram.Rows rows = program.rows();
    for (int row = 0; row < program.rowCount(); row++) {
      MPConstraintProto.Builder constraint =
          MPConstraintProto.newBuilder()
              .setLowerBound(rows.min()[row])
              .setUpperBound(rows.max()[row]);
      for (int at = rows.starts()[row]; at < rows.starts()[row + 1]; at++) {
        constraint.addVarIndex(rows.columns()[at]).addCoefficient(rows.coefficients()[at]);
      }
      model.addConstraint(constraint);
    }
    return model;
  }
}
