package dev.recourse.runtime.internal.reduction;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeighboursTest {
  /** Few axes go to the tree, and many to a scan of one block or several. Ties are frequent. */
  @ParameterizedTest
  @CsvSource({"600, 2, 0", "1200, 4, 1", "50, 3, 1", "2500, 9, 0", "1100, 12, 5"})
  void agreesWithTryingEveryPoint(int size, int axes, int capped) {
    Random random = new Random(size);
    double[][] points = new double[size][];
    Arrays.setAll(points, point -> random.ints(axes, 0, 12).asDoubleStream().toArray());
    double[] caps = new double[axes];
    Arrays.setAll(caps, axis -> axis < capped ? 1 : Double.POSITIVE_INFINITY);
    Neighbours neighbours = new Neighbours(points, caps, () -> {});
    List<Integer> left = new ArrayList<>(IntStream.range(0, size).boxed().toList());

    while (left.size() > 1) {
      int point = left.get(random.nextInt(left.size()));
      int nearest =
          left.stream()
              .filter(other -> other != point)
              .min(
                  Comparator.comparingDouble(other -> distance(points[point], points[other], caps)))
              .orElseThrow();

      assertThat(neighbours.nearest(point))
          .isEqualTo(new Shortlists.Entry(nearest, distance(points[point], points[nearest], caps)));
      neighbours.remove(nearest);
      left.remove(Integer.valueOf(nearest));
    }
  }

  private static double distance(double[] a, double[] b, double[] caps) {
    double total = 0;
    for (int axis = 0; axis < a.length; axis++) {
      total += Math.min((a[axis] - b[axis]) * (a[axis] - b[axis]), caps[axis]);
    }
    return Math.sqrt(total);
  }
}
