package dev.recourse.runtime.internal.reduction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the points near one by cutting space into cells, which pays with few axes. */
final class KdTree implements Neighbours.Search {
  private static final int LEAF = 16;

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
  private final Shortlists shortlists;
  private final int[] order;
  private final Cell[] leafOf;
  private final Cell root;

  /** In a search: along each axis, the squared distance to the cell in hand. */
  private final double[] gaps;

  KdTree(double[][] points, double[] caps, Shortlists shortlists) {
    this.points = points;
    this.caps = caps;
    this.shortlists = shortlists;
    gaps = new double[caps.length];
    order = IntStream.range(0, points.length).toArray();
    leafOf = new Cell[points.length];
    root = build(null, 0, points.length);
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

  @Override
  public void remove(int point) {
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

  @Override
  public void fill(int point) {
    search(root, point, 0);
  }

  private void search(Cell cell, int point, double squareToCell) {
    if (cell.left == 0 || !shortlists.admits(point, squareToCell)) {
      return;
    }
    if (cell.low == null || cell.high == null) {
      for (int i = cell.from; i < cell.from + cell.left; i++) {
        if (order[i] != point) {
          shortlists.offer(point, order[i], squaredDistance(points[point], points[order[i]]));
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
    for (int axis = 0; axis < a.length; axis++) {
      total += square(a[axis] - b[axis], axis);
    }
    return total;
  }

  private double square(double difference, int axis) {
    double square = difference * difference;
    return square < caps[axis] ? square : caps[axis];
  }
}
