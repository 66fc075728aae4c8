package dev.recourse.examples.templates;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stochastic;
import dev.recourse.runtime.Constraints;
import dev.recourse.runtime.Distribution;
import java.util.stream.IntStream;

/**
 * Cartons for seven flavours of cat food are printed from two templates of nine slots. Choose what
 * goes in each slot and how often to run each template, and then see the demand.
 */
public abstract class TemplateDesign {
  static final int TEMPLATES = 2;
  static final int SLOTS = 9;
  static final int[] ORDERED = {250, 255, 260, 500, 500, 800, 1100};

  /** How far a demand may turn out from what was ordered. */
  final int swing;

  @Decision(stage = 1, min = 0, max = SLOTS)
  public int[][] slots = new int[TEMPLATES][ORDERED.length];

  @Decision(stage = 1, min = 0, max = 600)
  public int[] runs = new int[TEMPLATES];

  @Stochastic(stage = 1, from = "forecast")
  public int[] demand = new int[ORDERED.length];

  TemplateDesign(int swing) {
    this.swing = swing;
  }

  Distribution<Integer> forecast(int flavour) {
    int ordered = ORDERED[flavour];
    return swing == 0
        ? Distribution.certain(ordered)
        : Distribution.of(
            new int[] {ordered - swing, ordered, ordered + swing}, new double[] {1, 2, 1});
  }

  public int output(int flavour) {
    return IntStream.range(0, TEMPLATES).map(t -> slots[t][flavour] * runs[t]).sum();
  }

  @Constraint
  boolean full(@Over("runs") int template) {
    return Constraints.sum(slots[template]) == SLOTS;
  }

  /** Swapping the templates changes nothing, so the search need only try one order. */
  @Constraint
  boolean longerRunFirst() {
    return runs[0] >= runs[1];
  }
}
