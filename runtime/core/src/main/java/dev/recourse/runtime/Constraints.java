package dev.recourse.runtime;

import dev.recourse.runtime.internal.expression.Global;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Global constraints. Each is a real method that a unit test can call, and where its arguments are
 * decided the solver treats it as a whole.
 */
public final class Constraints {
  private static final double NEAR = 1e-6;

  private Constraints() {}

  /** Whether no two values are equal. */
  public static boolean allDifferent(int... values) {
    return new Global.AllDifferent().holds(join(values));
  }

  /** Whether no two constants are the same. */
  public static boolean allDifferent(Enum<?>[] values) {
    return allDifferent(Arrays.stream(values).mapToInt(Enum::ordinal).toArray());
  }

  /** How many of the values equal {@code value}. */
  public static int count(int[] values, int value) {
    return (int) Arrays.stream(values).filter(each -> each == value).count();
  }

  /** How many of the constants are {@code value}. */
  public static <E extends Enum<E>> int count(E[] values, E value) {
    return (int) Arrays.stream(values).filter(each -> each == value).count();
  }

  /** How many of the flags equal {@code value}. */
  public static int count(boolean[] values, boolean value) {
    return (int) IntStream.range(0, values.length).filter(i -> values[i] == value).count();
  }

  /** Whether the values, in order, are one of the allowed rows. */
  public static boolean table(int[] values, int[][] allowed) {
    for (int[] row : allowed) {
      requireLength("table", "values", values, "a row of allowed", row);
    }
    return new Global.Table(allowed).holds(join(values));
  }

  /** Whether going from 0 to {@code next[0]} and on visits every index once, and ends at 0. */
  public static boolean circuit(int[] next) {
    return new Global.Circuit().holds(join(next));
  }

  /**
   * Whether the heights of the tasks that run at any one time sum to at most the capacity. A task
   * runs from its start up to, but not including, its start plus its duration. A negative duration,
   * height or capacity makes this false.
   */
  public static boolean cumulative(int[] start, int[] duration, int[] height, int capacity) {
    requireLength("cumulative", "start", start, "duration", duration);
    requireLength("cumulative", "start", start, "height", height);
    return new Global.Cumulative().holds(join(start, duration, height, new int[] {capacity}));
  }

  /**
   * Whether no two tasks run at the same time: {@link #cumulative} with heights and a capacity of
   * 1.
   */
  public static boolean noOverlap(int[] start, int[] duration) {
    requireLength("noOverlap", "start", start, "duration", duration);
    int[] ones = new int[start.length];
    Arrays.fill(ones, 1);
    return cumulative(start, duration, ones, 1);
  }

  /**
   * Whether each item's bin is an index of {@code capacity}, and the sizes in each bin sum to at
   * most its capacity.
   */
  public static boolean binPacking(int[] bin, int[] size, int[] capacity) {
    requireLength("binPacking", "bin", bin, "size", size);
    return new Global.BinPacking(bin.length).holds(join(bin, size, capacity));
  }

  /** Whether {@code a} equals {@code b}, or is less where they first differ. */
  public static boolean lexLessOrEqual(int[] a, int[] b) {
    requireLength("lexLessOrEqual", "a", a, "b", b);
    return new Global.LexLessOrEqual().holds(join(a, b));
  }

  /** {@code !condition || consequence}. As with any call, Java evaluates both arguments. */
  public static boolean implies(boolean condition, boolean consequence) {
    return !condition || consequence;
  }

  /** The total of the values. */
  public static int sum(int[] values) {
    return Arrays.stream(values).sum();
  }

  /** The total of the values. */
  public static long sum(long[] values) {
    return Arrays.stream(values).sum();
  }

  /** The total of the values. */
  public static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }

  /** Whether two reals are equal within 1e-6. */
  public static boolean near(double a, double b) {
    return Math.abs(a - b) <= NEAR;
  }

  private static long[] join(int[]... parts) {
    return Arrays.stream(parts).flatMapToInt(Arrays::stream).asLongStream().toArray();
  }

  private static void requireLength(
      String method, String name, int[] array, String otherName, int[] other) {
    if (array.length != other.length) {
      throw new ModelException(
          method
              + " needs arrays of the same length, but "
              + name
              + " has "
              + array.length
              + " elements and "
              + otherName
              + " has "
              + other.length
              + ".");
    }
  }
}
