package dev.recourse.runtime.internal.template;

import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Measure;

/** What to make as small or as large as possible. */
public record Objective(Direction direction, Measure measure, Formula quantity) {
  /** 1 when minimising and -1 when maximising: times this, less is always better. */
  public int sign() {
    return direction == Direction.MINIMIZE ? 1 : -1;
  }
}
