package dev.recourse.ortools.internal.export;

import java.io.IOException;
import java.io.Writer;

/** The CPLEX LP format, with one term to a line, as names are long and lines are limited. */
public final class LpFormat {
  private LpFormat() {}

  public static void write(NamedProgram program, Writer out) throws IOException {
    out.write("\\ " + program.name + ", expanded by Recourse\n");
    out.write(program.maximize ? "Maximize\n objective:" : "Minimize\n objective:");
    // Even those that cost nothing, which declares each column and keeps their order.
    for (NamedProgram.Column column : program.columns) {
      term(column.cost(), column, out);
    }
    out.write("\nSubject To\n");
    for (NamedProgram.Row row : program.rows) {
      out.write(" " + row.name() + ":");
      for (int at = row.start(); at < row.end(); at++) {
        term(
            program.terms.coefficients()[at],
            program.columns.get(program.terms.columns()[at]),
            out);
      }
      if (row.start() == row.end()) {
        term(0, program.columns.get(0), out);
      }
      out.write(" " + row.sense().symbol + " " + NamedProgram.number(row.limit()) + "\n");
    }
    out.write("Bounds\n");
    for (NamedProgram.Column column : program.columns) {
      out.write(
          " " + bound(column.min()) + " <= " + column.name() + " <= " + bound(column.max()) + "\n");
    }
    out.write("Generals\n");
    for (NamedProgram.Column column : program.columns) {
      out.write(column.integer() ? " " + column.name() + "\n" : "");
    }
    out.write("End\n");
  }

  private static void term(double coefficient, NamedProgram.Column column, Writer out)
      throws IOException {
    out.write(
        (coefficient < 0 ? "\n  - " : "\n  + ")
            + NamedProgram.number(Math.abs(coefficient))
            + " "
            + column.name());
  }

  private static String bound(double value) {
    return Double.isFinite(value) ? NamedProgram.number(value) : value > 0 ? "+inf" : "-inf";
  }
}
