package dev.recourse.runtime.internal.reduction;

/** Nearest neighbours among points that are removed one by one. */
final class Neighbours {
  /** A way to find the points near one. */
  interface Search {
    /** Offers to a point's shortlist at least those other points that belong on it. */
    void fill(int point);

    void remove(int point);
  }

  private final Shortlists shortlists;
  private final Search search;
  private final boolean[] removed;

  /**
   * Keeps both arrays.
   *
   * @param caps the most that each axis adds to a squared distance
   */
  Neighbours(double[][] points, double[] caps, Runnable checkpoint) {
    shortlists = new Shortlists(points.length);
    removed = new boolean[points.length];
    // A tree rules out little unless it can cut every axis and still have cells of some size.
    search =
        Math.scalb(64.0, caps.length) <= points.length
            ? new KdTree(points, caps, shortlists)
            : new Scan(points, caps, shortlists, checkpoint);
  }

  void remove(int point) {
    removed[point] = true;
    search.remove(point);
  }

  /** The nearest other point that is left, and of several the lowest. */
  Shortlists.Entry nearest(int point) {
    for (int place = 0; place < Shortlists.LENGTH; place++) {
      Shortlists.Entry entry = shortlists.get(point, place);
      if (entry.point() >= 0 && !removed[entry.point()]) {
        return entry;
      }
    }
    shortlists.clear(point);
    search.fill(point);
    return shortlists.get(point, 0);
  }
}
