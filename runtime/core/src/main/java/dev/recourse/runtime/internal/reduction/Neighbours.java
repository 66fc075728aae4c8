package dev.recourse.runtime.internal.reduction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Nearest neighbours among points that are removed one by one, in a k-d tree. Each search keeps a
 * few, so that most removals need no new one.
 */
final class Neighbours {
  private static final int LEAF = 16;
  private static final int KEPT = 6;

  /** With more axes than this, the tree rules out too little to beat measuring each pair once. */
  private static final int FEW_AXES = 13;

  /** Squared distances within this ratio may be equal but for rounding. */
  private static final double TIE = 1 + 1e-9;

  /** Some points: those of {@code order} from one place up to another. */
  private static final class Cell {
    final @Nullable Cell parent;
    final int from;
    int left;
    int axis;
    double lowMax;
    double highMin;
    @Nullable Cell low;
    @Nullable Cell high;

    Cell(@Nullable Cell parent, int from, int to) {
      this.parent = parent;
      this.from = from;

      left = to - from;
    }
  }

  private final double[][] points;
  private final double[] caps;
  private final int[] order;
  private final Cell[] leafOf;
  private final Cell root;

  /** In a search: along each axis, the squared distance to the cell in hand. */
  private final double[] gaps;

  private final boolean uncapped;
  private final boolean[] removed;

  /**
   * For each point, the nearest others that its last search met, or -1, and their squared
   * distances.
   */
  private final int[][] near;

  private final double[][] squares;

  /**
   * Keeps both arrays.
   *
   * @param caps the most that each axis adds to a squared distance
   */
  Neighbours(double[][] points, double[] caps, Runnable checkpoint) {
    this.points = points;
    this.caps = caps;
    gaps = new double[caps.length];
    order = IntStream.range(0, points.length).toArray();
    leafOf = new Cell[points.length];
    root = build(null, 0, points.length);
    uncapped = Arrays.stream(caps).allMatch(Double::isInfinite);
    removed = new boolean[points.length];
    near = new int[points.length][KEPT];
    squares = new double[points.length][KEPT];
    IntStream.range(0, points.length).forEach(this::forget);
    for (int point = 0; caps.length > FEW_AXES && point < points.length; point++) {
      checkpoint.run();
      for (int other = 0; other < point; other++) {
        double square = squaredDistance(points[point], points[other]);
        offer(point, other, square);
        offer(other, point, square);
      }
    }
  }

  private void forget(int point) {
    Arrays.fill(near[point], -1);
    Arrays.fill(squares[point], Double.POSITIVE_INFINITY);
  }

  private void offer(int point, int other, double square) {
    int[] others = near[point];
    double[] kept = squares[point];
    int place = KEPT;
    while (place > 0
        && (square < kept[place - 1]
            || (square == kept[place - 1]
                && (others[place - 1] < 0 || other < others[place - 1])))) {
      place--;
    }
    if (place < KEPT) {
      System.arraycopy(others, place, others, place + 1, KEPT - place - 1);
      System.arraycopy(kept, place, kept, place + 1, KEPT - place - 1);
      others[place] = other;
      kept[place] = square;
    }
  }

  /** A number without its last bits, so that what is equal on paper ties. */
  static double coarse(double value) {
    return Double.longBitsToDouble((Double.doubleToRawLongBits(value) + (1L << 15)) >>> 16 << 16);
  }

  private Cell build(@Nullable Cell parent, int from, int to) {
    Cell cell = new Cell(parent, from, to);
    if (to - from <= LEAF) {
      Arrays.stream(order, from, to).forEach(point -> leafOf[point] = cell);
      return cell;
    }
    double widest = -1;
    for (int axis = 0; axis < caps.length; axis++) {
      double lo = Double.POSITIVE_INFINITY;
      double hi = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        lo = Math.min(lo, points[order[i]][axis]);
        hi = Math.max(hi, points[order[i]][axis]);
      }
      if (square(hi - lo, axis) > widest) {
        widest = square(hi - lo, axis);
        cell.axis = axis;
      }
    }
    int[] sorted =
        Arrays.stream(order, from, to)
            .boxed()
            .sorted(Comparator.comparingDouble(point -> points[point][cell.axis]))
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(sorted, 0, order, from, sorted.length);
    int middle = from + cut(sorted, cell.axis);
    cell.lowMax = points[order[middle - 1]][cell.axis];
    cell.highMin = points[order[middle]][cell.axis];
    cell.low = build(cell, from, middle);
    cell.high = build(cell, middle, to);
    return cell;
  }

  /**
   * A place near the middle at which the value changes, as only a gap lets a search skip one side.
   */
  private int cut(int[] sorted, int axis) {
    int middle = sorted.length / 2;
    for (int offset = 0; offset < 0.8 * middle; offset++) {
      for (int place : new int[] {middle - offset, middle + offset}) {
        if (points[sorted[place - 1]][axis] < points[sorted[place]][axis]) {
          return place;
        }
      }
    }
    return middle;
  }

  void remove(int point) {
    removed[point] = true;
    Cell leaf = leafOf[point];
    // A leaf keeps its remaining points at its front.
    int place = leaf.from;
    while (order[place] != point) {
      place++;
    }
    order[place] = order[leaf.from + leaf.left - 1];
    for (Cell cell = leaf; cell != null; cell = cell.parent) {
      cell.left--;
    }
  }

  /** The nearest other point that is left, and of several the lowest. */
  int nearest(int point) {
    for (int other : near[point]) {
      if (other >= 0 && !removed[other]) {
        return other;
      }
    }
    forget(point);
    search(root, point, 0);
    return near[point][0];
  }

  double distance(int point, int other) {
    return Math.sqrt(squaredDistance(points[point], points[other]));
  }

  private void search(Cell cell, int point, double squareToCell) {
    if (cell.left == 0 || squareToCell > squares[point][KEPT - 1] * TIE) {
      return;
    }
    if (cell.low == null || cell.high == null) {
      for (int i = cell.from; i < cell.from + cell.left; i++) {
        if (order[i] != point) {
          offer(point, order[i], squaredDistance(points[point], points[order[i]]));
        }
      }
      return;
    }
    double aboveLow = points[point][cell.axis] - cell.lowMax;
    double belowHigh = cell.highMin - points[point][cell.axis];
    boolean lowFirst = aboveLow < belowHigh;
    search(lowFirst ? cell.low : cell.high, point, squareToCell);
    double before = gaps[cell.axis];
    gaps[cell.axis] = Math.max(before, square(lowFirst ? belowHigh : aboveLow, cell.axis));
    search(lowFirst ? cell.high : cell.low, point, squareToCell + (gaps[cell.axis] - before));
    gaps[cell.axis] = before;
  }

  private double squaredDistance(double[] a, double[] b) {
    double total = 0;
    int axis = 0;
    // Four at a time, as one running sum would make each addition wait for the last.
    for (; uncapped && axis + 4 <= a.length; axis += 4) {
      double w = a[axis] - b[axis];
      double x = a[axis + 1] - b[axis + 1];
      double y = a[axis + 2] - b[axis + 2];
      double z = a[axis + 3] - b[axis + 3];
      total += (w * w + x * x) + (y * y + z * z);
    }
    for (; axis < a.length; axis++) {
      total += square(a[axis] - b[axis], axis);
    }
    return coarse(total);
  }

  private double square(double difference, int axis) {
    double square = difference * difference;
    return square < caps[axis] ? square : caps[axis];
  }
}
