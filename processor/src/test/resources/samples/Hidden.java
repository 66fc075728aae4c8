package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

@StochasticModel
public final class Hidden<T extends Comparable<T>> {
  private enum Mode { LOW, HIGH }
  private record Item(String name, int weight, Mode mode) {
    Item { Objects.requireNonNull(name); }
    private int heavy() { return weight * 2; }
  }
  private static final class Part {
    @Decision(stage = 1, min = 0, max = 3) private int size;
    @Constraint private boolean odd() { return size % 2 == 1; }
  }

  private static final double RATE = -0.5;
  private static final int[] TABLE = {3, 1, 2};
  private final List<Item> items = List.of(new Item("a", 2, Mode.LOW), new Item("b", 5, Mode.HIGH));
  final List<T> nothing = new ArrayList<>();
  final List<Item> shown = items;
  private final Part[] parts = {new Part(), new Part()};
  private final IntUnaryOperator square = n -> n * n;
  @Decision(stage = 1, min = 0, max = 2) private int[] take = new int[2];
  @Decision(stage = 2) private Mode mode;
  @Stochastic private Mode actual;
  @Decision(stage = 1, min = 0, max = 1) int wait, of, trace;

  private int weigh(Item item, int... extra) throws java.io.IOException { return item.heavy() + extra.length; }
  private static int count(Item[] all) { return all.length; }

  @Minimize @Expected private double cost() throws Exception {
    double self = - -RATE, in = 0;
    int N = 0;
    for (Item item : items) {
      int exit = switch (item.mode()) { case LOW -> 1; case HIGH -> 2; };
      self += exit * weigh(item, 1, 2) * take[N++];
      if (item.mode() == mode) self += shown.indexOf(item) + shown.get(0).weight;
    }
    try { in = Double.parseDouble("x"); } catch (NumberFormatException | NullPointerException e) { in = e.getMessage().length(); } finally { N++; }
    List<Item> sorted = new ArrayList<>(items);
    sorted.sort(Comparator.comparing(Item::name).reversed());
    Object first = sorted.get(0);
    if (first instanceof Item item && take[0] > 0) self += item.weight();
    Item[] some = {new Item("c", 1, Mode.LOW)};
    Function<Item, Integer> size = item -> { int n = item.name().length(); n += N(); return n; };
    for (T t : nothing) self += t.compareTo(t);
    char c = 'a';
    return self + in + N + items.stream().filter(i -> i.mode() == actual).mapToInt(Item::weight).sum() + size.apply(some[0])
        + count(some) + count(items.toArray(Item[]::new)) + TABLE[take[1]] + parts[take[0] / 2].size + square.applyAsInt(3) * wait + of + trace * c
        + items.stream().collect(Collectors.groupingBy(Item::mode, Collectors.summingInt(Item::weight))).get(Mode.HIGH)
        + switch (mode) { case LOW -> 0.5; case HIGH -> 1; };
  }

  private int N() { return 1; }

  static List<Handle<?>> handles() { return List.of(HiddenModel.wait_(), HiddenModel.of_(), HiddenModel.parts(1).size()); }

  @StochasticModel
  static class Nested {
    @Decision(stage = Stage.LAST, min = 0, max = 3) int late;
    @Stochastic(uniform = {1, 3}) int need;
    @Constraint boolean met() { return late >= need; }
  }
}
