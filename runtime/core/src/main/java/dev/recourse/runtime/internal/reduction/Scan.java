package dev.recourse.runtime.internal.reduction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Measures a point against all others, which is the quickest way with many axes. The points lie in
 * blocks that fit a cache, with an array for each axis, so that the JVM can measure several with
 * one instruction.
 */
final class Scan implements Neighbours.Search {
  private static final int BLOCK = 1024;

  private final Shortlists shortlists;

  /** Those without a cap come first. */
  private final double[] caps;

  /** By block, axis and slot. The points that are left fill the first places. */
  private final double[][][] blocks;

  private final int[] pointAt;
  private final int[] placeOf;
  private int left;

  private final double[] origin;
  private final double[] squares = new double[BLOCK];

  /** Fills every shortlist, measuring each pair once. */
  Scan(double[][] points, double[] caps, Shortlists shortlists, Runnable checkpoint) {
    this.shortlists = shortlists;
    int[] axes =
        IntStream.range(0, caps.length)
            .boxed()
            .sorted(Comparator.comparingDouble(axis -> -caps[axis]))
            .mapToInt(Integer::intValue)
            .toArray();
    this.caps = Arrays.stream(axes).mapToDouble(axis -> caps[axis]).toArray();
    left = points.length;
    blocks = new double[(left + BLOCK - 1) / BLOCK][axes.length][Math.min(left, BLOCK)];
    for (int point = 0; point < left; point++) {
      for (int axis = 0; axis < axes.length; axis++) {
        blocks[point / BLOCK][axis][point % BLOCK] = points[point][axes[axis]];
      }
    }
    pointAt = IntStream.range(0, left).toArray();
    placeOf = pointAt.clone();
    origin = new double[axes.length];
    for (int first = 0; first < left; first += BLOCK) {
      for (int point = first + 1; point < left; point++) {
        checkpoint.run();
        offerBothWays(point, first, Math.min(BLOCK, point - first));
      }
    }
  }

  private void offerBothWays(int point, int first, int count) {
    measure(point, first, count);
    for (int slot = 0; slot < count; slot++) {
      if (shortlists.admits(point, squares[slot])) {
        shortlists.offer(point, first + slot, squares[slot]);
      }
      if (shortlists.admits(first + slot, squares[slot])) {
        shortlists.offer(first + slot, point, squares[slot]);
      }
    }
  }

  @Override
  public void fill(int point) {
    for (int first = 0; first < left; first += BLOCK) {
      int count = Math.min(BLOCK, left - first);
      measure(placeOf[point], first, count);
      for (int slot = 0; slot < count; slot++) {
        if (shortlists.admits(point, squares[slot]) && pointAt[first + slot] != point) {
          shortlists.offer(point, pointAt[first + slot], squares[slot]);
        }
      }
    }
  }

  @Override
  public void remove(int point) {
    int place = placeOf[point];
    left--;
    for (int axis = 0; axis < caps.length; axis++) {
      blocks[place / BLOCK][axis][place % BLOCK] = blocks[left / BLOCK][axis][left % BLOCK];
    }
    pointAt[place] = pointAt[left];
    placeOf[pointAt[place]] = place;
  }

  /** Sets the squared distances from the point at a place to the first points of a block. */
  private void measure(int place, int first, int count) {
    Arrays.setAll(origin, axis -> blocks[place / BLOCK][axis][place % BLOCK]);
    double[][] block = blocks[first / BLOCK];
    Arrays.fill(squares, 0, count, 0);
    int axis = 0;
    for (; axis + 2 <= caps.length && Double.isInfinite(caps[axis + 1]); axis += 2) {
      addTwo(squares, count, block[axis], origin[axis], block[axis + 1], origin[axis + 1]);
    }
    for (; axis < caps.length; axis++) {
      addCapped(squares, count, block[axis], origin[axis], caps[axis]);
    }
  }

  private static void addTwo(
      double[] squares, int count, double[] xs, double x, double[] ys, double y) {
    for (int slot = 0; slot < count; slot++) {
      double dx = xs[slot] - x;
      double dy = ys[slot] - y;
      squares[slot] += dx * dx + dy * dy;
    }
  }

  private static void addCapped(double[] squares, int count, double[] xs, double x, double cap) {
    for (int slot = 0; slot < count; slot++) {
      double dx = xs[slot] - x;
      squares[slot] += Math.min(dx * dx, cap);
    }
  }
}
