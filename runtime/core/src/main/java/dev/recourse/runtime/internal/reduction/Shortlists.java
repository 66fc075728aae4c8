package dev.recourse.runtime.internal.reduction;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * For each point, the few nearest others that it has been offered, so that most removals need no
 * new search. Of two that are equally near, the lower comes first.
 */
final class Shortlists {
  static final int LENGTH = 6;

  /** Squared distances within this ratio may be equal but for rounding. */
  private static final double TIE = 1 + 1e-9;

  /** A neighbour, which is -1 in an empty place. */
  record Entry(int point, double distance) {}

  private final int[][] near;
  private final double[][] squares;
  private final double[] reach;

  Shortlists(int points) {
    near = new int[points][LENGTH];
    squares = new double[points][LENGTH];
    reach = new double[points];
    IntStream.range(0, points).forEach(this::clear);
  }

  /** A number without its last bits, so that what is equal on paper ties. */
  static double coarse(double value) {
    return Double.longBitsToDouble((Double.doubleToRawLongBits(value) + (1L << 15)) >>> 16 << 16);
  }

  void clear(int point) {
    Arrays.fill(near[point], -1);
    Arrays.fill(squares[point], Double.POSITIVE_INFINITY);
    reach[point] = Double.POSITIVE_INFINITY;
  }

  Entry get(int point, int place) {
    return new Entry(near[point][place], Math.sqrt(squares[point][place]));
  }

  /** Whether another point at this squared distance could get on a point's list. */
  boolean admits(int point, double square) {
    return square <= reach[point];
  }

  void offer(int point, int other, double squaredDistance) {
    double square = coarse(squaredDistance);
    int[] others = near[point];
    double[] kept = squares[point];
    int place = LENGTH;
    while (place > 0
        && (square < kept[place - 1]
            || (square == kept[place - 1]
                && (others[place - 1] < 0 || other < others[place - 1])))) {
      place--;
    }
    if (place < LENGTH) {
      System.arraycopy(others, place, others, place + 1, LENGTH - place - 1);
      System.arraycopy(kept, place, kept, place + 1, LENGTH - place - 1);
      others[place] = other;
      kept[place] = square;
      reach[point] = kept[LENGTH - 1] * TIE;
    }
  }
}
