package dev.recourse.examples.portfolio;

import dev.recourse.runtime.Distribution;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** What one unit of stock and one of bonds become in a period. They move together. */
public record Growth(double stock, double bonds) implements Serializable {
  /** The market of the textbook and the paper: a good period or a poor one, equally likely. */
  static Distribution<Growth> goodOrPoor() {
    return Distribution.of(
        List.of(new Growth(1.25, 1.14), new Growth(1.06, 1.12)), new double[] {1, 1});
  }

  /** Our own market: equally likely states, from (0.90, 1.07) to (1.30, 1.03). */
  static Distribution<Growth> inStates(int states) {
    List<Growth> growths = new ArrayList<>();
    for (int k = 0; k < states; k++) {
      growths.add(new Growth(0.90 + 0.40 * k / (states - 1), 1.07 - 0.04 * k / (states - 1)));
    }
    return Distribution.of(growths, growths.stream().mapToDouble(growth -> 1).toArray());
  }
}
