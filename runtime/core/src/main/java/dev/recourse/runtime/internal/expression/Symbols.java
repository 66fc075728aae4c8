package dev.recourse.runtime.internal.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers the objects that flow through a graph, so that equal objects get the same number. */
public final class Symbols {
  private final Map<@Nullable Object, Integer> numbers = new HashMap<>();
  private final List<@Nullable Object> objects = new ArrayList<>();

  /** Starts a table in which 0, the value of anything undefined, stands for null. */
  public Symbols() {
    numbers.put(null, 0);
    objects.add(null);
  }

  public synchronized int number(@Nullable Object object) {
    Integer known = numbers.putIfAbsent(object, objects.size());
    if (known != null) {
      return known;
    }
    objects.add(object);
    return objects.size() - 1;
  }

  public synchronized @Nullable Object object(double number) {
    return objects.get((int) number);
  }
}
