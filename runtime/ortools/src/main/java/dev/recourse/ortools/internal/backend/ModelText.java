package dev.recourse.ortools.internal.backend;

import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPSolver;
import dev.recourse.ortools.internal.linear.LinearProgram;
import dev.recourse.runtime.ModelException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A program in the file formats that other solvers read, with names that those allow. */
public final class ModelText {
  /** The LP format allows 255 characters, and a name may need a number to be distinct. */
  private static final int LONGEST_NAME = 240;

  /** Names that a reader would take for a keyword, or for the start of a number. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(?i)(inf|nan|e\\d|[^a-z_]).*|e|(min|max)(imi[sz]e|imum)?|st|s\\.t\\.?|subject|such|bounds?|free|gen(erals?)?|int(egers?)?|bin(ary|aries)?|semis?|sos|end|obj|cost|constant|rhs|ranges?|rows|columns|name|objsense|endata|marker");

  private final MPModelProto.Builder model;
  private final Set<String> taken = new HashSet<>();

  /**
   * Names a program.
   *
   * @param maximize whether the program's cost is the negated objective
   * @param variables the names of its first columns; the others are named after their owners
   */
  public ModelText(String name, LinearProgram program, boolean maximize, List<String> variables) {
    Backend.loadNativeLibraries();
    model = Protos.of(program).setName(legal(name)).setMaximize(maximize);
    int sign = maximize ? -1 : 1;
    model.setObjectiveOffset(sign * program.offset() + 0.0);
    for (int column = 0; column < program.columnCount(); column++) {
      model
          .getVariableBuilder(column)
          .setObjectiveCoefficient(sign * program.costs()[column] + 0.0)
          .setName(
              column < variables.size()
                  ? distinct(legal(variables.get(column)), column)
                  : distinct(
                      legal(program.columns().owners().get(column)) + "#x" + column, column));
    }
    for (int row = 0; row < program.rowCount(); row++) {
      model
          .getConstraintBuilder(row)
          .setName(distinct(legal(program.rows().owners().get(row)) + "#" + row, row));
    }
  }

  private static String legal(String name) {
    String plain =
        name.replace('[', '(')
            .replace(']', ')')
            .replace('=', '@')
            .replace('-', '~')
            .replace(", ", ",")
            .replaceAll("[^\\w(){},.@~]", "_");
    plain = plain.substring(0, Math.min(plain.length(), LONGEST_NAME));
    return RESERVED.matcher(plain).matches() ? "_" + plain : plain;
  }

  private String distinct(String name, int index) {
    return taken.add(name) ? name : name + "#v" + index;
  }

  public String lp() {
    return export(MPSolver::exportModelAsLpFormat);
  }

  /** In the free format, which allows long names. */
  public String mps() {
    return export(solver -> solver.exportModelAsMpsFormat(false, false));
  }

  private String export(Function<MPSolver, String> format) {
    MPSolver solver = MPSolver.createSolver("SCIP");
    try {
      String fault = solver.loadModelFromProtoKeepNames(model.build());
      if (!fault.isEmpty()) {
        throw new ModelException("The linear model cannot be written: " + fault);
      }
      return format.apply(solver);
    } finally {
      solver.delete();
    }
  }
}
