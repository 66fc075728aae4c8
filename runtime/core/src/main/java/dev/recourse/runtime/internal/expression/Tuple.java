package dev.recourse.runtime.internal.expression;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An array of numbers as a map key. The array must not change afterwards. */
public record Tuple(double[] values) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tuple tuple && Arrays.equals(values, tuple.values);
  }

  @Override
  public int hashCode() {
    return hash(values, 0, values.length);
  }

  /** Mixes well, as small whole doubles differ only in their top bits. */
  public static int hash(double[] values, int from, int to) {
    long hash = 0;
    for (int i = from; i < to; i++) {
      hash = (hash ^ Double.doubleToRawLongBits(values[i])) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    return (int) ((hash * 0x9E3779B97F4A7C15L) >>> 32);
  }

  @Override
  public String toString() {
    return Arrays.toString(values);
  }
}
