package dev.recourse.ortools.internal.export;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** The free MPS format, which allows long names. */
public final class MpsFormat {
  private MpsFormat() {}

  public static void write(NamedProgram program, Writer out) throws IOException {
    out.write(
        "NAME "
            + program.name
            + (program.maximize ? "\nOBJSENSE\n MAX" : "")
            + "\nROWS\n N objective\n");
    for (NamedProgram.Row row : program.rows) {
      out.write(" " + row.sense().letter + " " + row.name() + "\n");
    }
    columns(program, out);
    out.write("RHS\n");
    for (NamedProgram.Row row : program.rows) {
      entry("RHS", row.name(), row.limit(), out);
    }
    out.write("BOUNDS\n");
    for (NamedProgram.Column column : program.columns) {
      bound("LO", "MI", column.name(), column.min(), out);
      bound("UP", "PL", column.name(), column.max(), out);
    }
    out.write("ENDATA\n");
  }

  private record Entry(String row, double coefficient) {}

  private static void columns(NamedProgram program, Writer out) throws IOException {
    List<List<Entry>> entries = new ArrayList<>();
    program.columns.forEach(
        column -> entries.add(new ArrayList<>(List.of(new Entry("objective", column.cost())))));
    for (NamedProgram.Row row : program.rows) {
      for (int at = row.start(); at < row.end(); at++) {
        entries
            .get(program.terms.columns()[at])
            .add(new Entry(row.name(), program.terms.coefficients()[at]));
      }
    }
    out.write("COLUMNS\n");
    boolean integer = false;
    for (int i = 0; i < entries.size(); i++) {
      NamedProgram.Column column = program.columns.get(i);
      // The last column is continuous, so it closes any run of integers.
      if (column.integer() != integer) {
        integer = column.integer();
        out.write(" MARKER 'MARKER' " + (integer ? "'INTORG'\n" : "'INTEND'\n"));
      }
      for (Entry entry : entries.get(i)) {
        entry(column.name(), entry.row, entry.coefficient, out);
      }
    }
  }

  private static void bound(String finite, String infinite, String column, double value, Writer out)
      throws IOException {
    if (Double.isFinite(value)) {
      entry(finite + " BOUND", column, value, out);
    } else {
      out.write(" " + infinite + " BOUND " + column + "\n");
    }
  }

  private static void entry(String first, String second, double value, Writer out)
      throws IOException {
    out.write(" " + first + " " + second + " " + NamedProgram.number(value) + "\n");
  }
}
