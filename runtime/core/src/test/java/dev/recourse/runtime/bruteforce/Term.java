package dev.recourse.runtime.bruteforce;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An expression with Java's meaning, in exact arithmetic. It shares nothing with the engines.
 *
 * @param value a constant's value, a variable's index, or the items in a bin packing
 */
public record Term(Form form, List<Term> parts, Ratio value, List<List<Integer>> rows) {
  public enum Form {
    CONSTANT,
    DECISION,
    RANDOM,
    PLUS,
    MINUS,
    TIMES,
    DIVIDE,
    QUOTIENT,
    REMAINDER,
    FLOOR_DIV,
    FLOOR_MOD,
    MIN,
    MAX,
    ABS,
    IF,
    INDEX,
    /** An opaque call on a random value, which throws for -3. */
    CALL,
    LESS,
    AT_MOST,
    EQUAL,
    NOT,
    AND,
    OR,
    ALL_DIFFERENT,
    TABLE,
    CIRCUIT,
    CUMULATIVE,
    BIN_PACKING,
    LEX
  }

  static Term of(Form form, Term... parts) {
    return of(form, List.of(parts));
  }

  static Term of(Form form, List<Term> parts) {
    return new Term(form, parts, Ratio.ZERO, List.of());
  }

  static Term constant(double value) {
    return constant(Ratio.of(value));
  }

  static Term constant(Ratio value) {
    return new Term(Form.CONSTANT, List.of(), value, List.of());
  }

  static Term variable(Form form, int index) {
    return new Term(form, List.of(), Ratio.of(index), List.of());
  }

  static long call(long argument) {
    return 12 / (argument + 3) % 5;
  }

  int index() {
    return (int) value.toLong();
  }

  /** This term and all within it. */
  Stream<Term> all() {
    return Stream.concat(Stream.of(this), parts.stream().flatMap(Term::all));
  }

  /**
   * Its value, with 1 for true. It throws an {@link ArithmeticException} where Java would throw.
   */
  public Ratio at(Ratio[] decisions, Ratio[] randoms) {
    IntFunction<Ratio> part = i -> parts.get(i).at(decisions, randoms);
    return switch (form) {
      case CONSTANT -> value;
      case DECISION -> decisions[index()];
      case RANDOM -> randoms[index()];
      case IF -> part.apply(part.apply(0).isZero() ? 2 : 1);
      case AND -> Ratio.of(parts.stream().noneMatch(it -> it.at(decisions, randoms).isZero()));
      case OR -> Ratio.of(!parts.stream().allMatch(it -> it.at(decisions, randoms).isZero()));
      default -> apply(IntStream.range(0, parts.size()).mapToObj(part).toList());
    };
  }

  private Ratio apply(List<Ratio> values) {
    Ratio a = values.get(0);
    Ratio b = values.get(values.size() - 1);
    return switch (form) {
      case PLUS -> values.stream().reduce(Ratio.ZERO, Ratio::plus);
      case MINUS -> a.minus(b);
      case TIMES -> a.times(b);
      case DIVIDE -> a.over(b);
      case QUOTIENT -> a.over(b).truncated();
      case REMAINDER -> a.minus(a.over(b).truncated().times(b));
      case FLOOR_DIV -> a.over(b).floor();
      case FLOOR_MOD -> a.minus(a.over(b).floor().times(b));
      case MIN -> Collections.min(values);
      case MAX -> Collections.max(values);
      case ABS -> a.abs();
      case INDEX -> {
        if (a.toLong() < 0 || a.toLong() >= values.size() - 1) {
          throw new ArithmeticException("index " + a);
        }
        yield values.get((int) a.toLong() + 1);
      }
      case CALL -> Ratio.of((double) call(a.toLong()));
      case LESS -> Ratio.of(a.compareTo(b) < 0);
      case AT_MOST -> Ratio.of(a.compareTo(b) <= 0);
      case EQUAL -> Ratio.of(a.equals(b));
      case NOT -> Ratio.of(a.isZero());
      default -> Ratio.of(holds(values.stream().mapToLong(Ratio::toLong).toArray()));
    };
  }

  private boolean holds(long[] x) {
    return switch (form) {
      case ALL_DIFFERENT -> Arrays.stream(x).distinct().count() == x.length;
      case TABLE ->
          rows.stream()
              .anyMatch(row -> Arrays.equals(x, row.stream().mapToLong(it -> it).toArray()));
      case CIRCUIT -> isCircuit(x);
      case CUMULATIVE -> fitsInTime(x, x.length / 3);
      case BIN_PACKING -> fitsInBins(x, index());
      default -> {
        int n = x.length / 2;
        yield IntStream.range(0, n)
            .filter(i -> x[i] != x[n + i])
            .limit(1)
            .allMatch(i -> x[i] < x[n + i]);
      }
    };
  }

  private static boolean isCircuit(long[] next) {
    Set<Long> visited = new HashSet<>();
    long at = 0;
    while (at >= 0 && at < next.length && visited.add(at)) {
      at = next[(int) at];
    }
    return at == 0 && visited.size() == next.length;
  }

  private static boolean fitsInTime(long[] x, int n) {
    if (Arrays.stream(x, n, x.length).anyMatch(it -> it < 0)) {
      return false;
    }
    Map<Long, Long> changes = new TreeMap<>();
    for (int i = 0; i < n; i++) {
      changes.merge(x[i], x[2 * n + i], Long::sum);
      changes.merge(x[i] + x[n + i], -x[2 * n + i], Long::sum);
    }
    long load = 0;
    for (long change : changes.values()) {
      load += change;
      if (load > x[3 * n]) {
        return false;
      }
    }
    return true;
  }

  private static boolean fitsInBins(long[] x, int items) {
    int bins = x.length - 2 * items;
    return Arrays.stream(x, 0, items).allMatch(bin -> bin >= 0 && bin < bins)
        && IntStream.range(0, bins)
            .allMatch(
                bin ->
                    IntStream.range(0, items)
                            .filter(i -> x[i] == bin)
                            .mapToLong(i -> x[items + i])
                            .sum()
                        <= x[2 * items + bin]);
  }

  @Override
  public String toString() {
    return switch (form) {
      case CONSTANT -> value.toString();
      case DECISION -> "x" + value;
      case RANDOM -> "r" + value;
      default -> form + parts.toString() + (rows.isEmpty() ? "" : rows);
    };
  }
}
