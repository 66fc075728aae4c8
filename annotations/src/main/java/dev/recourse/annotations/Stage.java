package dev.recourse.annotations;

/**
 * The values of {@code stage} that are not a stage's number.
 *
 * <p>Stages count from 1. In stage <i>t</i> the decisions of stage <i>t</i> are made, and then the
 * stochastic variables of stage <i>t</i> are revealed.
 */
public final class Stage {
  /** For an array indexed by time: element {@code [i]} belongs to stage {@code firstStage + i}. */
  public static final int EACH = Integer.MIN_VALUE;

  /** For a decision made once everything is revealed: one value for each scenario. */
  public static final int LAST = Integer.MAX_VALUE;

  private Stage() {}
}
