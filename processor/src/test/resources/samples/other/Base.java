package samples.other;

import dev.recourse.annotations.*;

public abstract class Base<T extends Number> {
  @Decision(stage = 1, min = 0, max = 5) protected int spare;
  protected T limit;
  int fee = 3;

  protected abstract int used();

  protected int overhead() { return fee * spare; }

  @Constraint protected boolean fits() { return used() + spare <= limit.intValue(); }
}
