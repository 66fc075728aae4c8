package dev.recourse.ortools.internal.export;

import dev.recourse.ortools.internal.linear.LinearProgram;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A program as files hold it: with distinct names that both formats allow, one bound to each
 * inequality, and the objective in the user's direction. Readers disagree on a constant in the
 * objective, so it is the cost of a last column that is fixed at 1.
 */
public final class NamedProgram {
  /** The LP format allows 255 characters, and a name may need a number to be distinct. */
  private static final int LONGEST_NAME = 240;

  private static final Pattern FORBIDDEN = Pattern.compile("[^\\w(){},.@~]");

  /** Names that a reader would take for a keyword, or for the start of a number. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(?i)(inf|nan|e\\d|[^a-z_]).*|e|(min|max)(imi[sz]e|imum)?|st|s\\.t\\.?|subject|such|bounds?|free|gen(erals?)?|int(egers?)?|bin(ary|aries)?|semis?|sos|end|objective|constant|rhs|ranges?|rows|columns|name|objsense|endata|marker");

  record Column(String name, double min, double max, boolean integer, double cost) {}

  /** How a row's terms compare with its limit, as each format writes it. */
  enum Sense {
    AT_MOST("<=", "L"),
    AT_LEAST(">=", "G"),
    EQUAL("=", "E");

    final String symbol;
    final String letter;

    Sense(String symbol, String letter) {
      this.symbol = symbol;
      this.letter = letter;
    }
  }

  /** Its terms run from {@code start} up to {@code end} in {@link #terms}. */
  record Row(String name, int start, int end, Sense sense, double limit) {}

  final String name;
  final boolean maximize;
  final List<Column> columns = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();
  final LinearProgram.Rows terms;

  /**
   * Names a program.
   *
   * @param maximize whether the program's cost is the negated objective
   * @param variables the names of its first columns; the others are named after their owners
   */
  public NamedProgram(
      String name, LinearProgram program, boolean maximize, List<String> variables) {
    this.name = legal(name);
    this.maximize = maximize;
    terms = program.rows();
    int sign = maximize ? -1 : 1;
    Set<String> taken = new HashSet<>();
    LinearProgram.Columns all = program.columns();
    for (int i = 0; i < program.columnCount(); i++) {
      String wanted = legal(i < variables.size() ? variables.get(i) : all.owners().get(i));
      columns.add(
          new Column(
              i < variables.size() && taken.add(wanted) ? wanted : wanted + "#x" + i,
              all.min()[i],
              all.max()[i],
              all.integers().get(i),
              sign * program.costs()[i]));
    }
    columns.add(new Column("constant", 1, 1, false, sign * program.offset()));
    for (int row = 0; row < program.rowCount(); row++) {
      if (terms.min()[row] == terms.max()[row]) {
        addRow(row, Sense.EQUAL, terms.min()[row]);
      } else {
        addRow(row, Sense.AT_LEAST, terms.min()[row]);
        addRow(row, Sense.AT_MOST, terms.max()[row]);
      }
    }
  }

  private void addRow(int row, Sense sense, double limit) {
    if (Double.isFinite(limit)) {
      rows.add(
          new Row(
              legal(terms.owners().get(row)) + "#" + rows.size(),
              terms.starts()[row],
              terms.starts()[row + 1],
              sense,
              limit));
    }
  }

  private static String legal(String name) {
    String plain =
        FORBIDDEN
            .matcher(
                name.replace('[', '(')
                    .replace(']', ')')
                    .replace('=', '@')
                    .replace('-', '~')
                    .replace(", ", ","))
            .replaceAll("_");
    plain = plain.substring(0, Math.min(plain.length(), LONGEST_NAME));
    return plain.isEmpty() || RESERVED.matcher(plain).matches() ? "_" + plain : plain;
  }

  /** A finite number, with every digit that it needs. */
  static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }
}
