package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

import static java.lang.Math.max;
import static dev.recourse.runtime.Constraints.*;

@StochasticModel
@SuppressWarnings("fallthrough")
class Corners {
  static class Term { final int weeks = Integer.parseInt("2"); @Decision(stage = 1, min = 0, max = 2) int courses; }
  static class Twins { static int two() { return 2; } }
  record Member(String name, int[] skills, List<Integer> days) { int first() { return skills[0]; } }
  static class Box<T> { final T item; Box(T item) { this.item = item; } T get() { return item; } }
  static class Slot<T> { @Stochastic(from = "law") T value; final Distribution<T> law; Slot(Distribution<T> law) { this.law = law; } }
  record Row(@Decision(stage = 1, min = 0, max = 2) int[] cells) {}
  private interface Fn { int at(int i); }
  static class Oops extends Exception { private static final long serialVersionUID = 1; }
  interface Capped { int load(); @Constraint default boolean capped() { return load() <= 3; } }
  static class Truck implements Capped { @Decision(stage = 1, min = 0, max = 5) int cargo; @Override public int load() { return cargo; } }
  enum Op { ADD { @Override int on(int a, int b) { return a + b; } }, SUB { @Override int on(int a, int b) { return a - b; } }; abstract int on(int a, int b); }
  enum Tier { A(1), B(2); final int n; Tier(int n) { this.n = n; } int fee(int q) { return switch (this) { case A -> q; case B -> n * q + 1; }; } }

  Term term = new Term();
  List<Member> members = List.of(new Member("a", new int[] {1, 2}, List.of(0, 1)), new Member("b", new int[] {3, 4}, List.of(2)));
  Box<Term> boxed = new Box<>(new Term());
  Slot<Integer> slot = new Slot<>(Distribution.uniform(0, 2));
  Row row = new Row(new int[2]);
  List<List<Truck>> fleet = List.of(List.of(new Truck()), List.of(new Truck(), new Truck()));
  @Decision(stage = 1, min = 0, max = 2) int[] x = new int[3];
  @Decision(stage = 1, min = 0, max = 1) int who;
  @Decision(stage = 1) Tier tier;
  @Decision(stage = 1) Tier[] tiers = new Tier[2];
  @Decision(stage = 1, min = 0, max = 3) long[] longs = new long[2];
  @Stochastic(uniform = {0, 2}) int d;
  @Stochastic(values = {1, 2}) short small;
  @Stochastic(values = {0.5, 2}) float ratio;
  @Stochastic(from = "letters") char letter;
  @Stochastic(from = "lists") List<Integer> basket;
  @Stochastic(from = "whoever") Member member;
  @Stochastic Tier luck;
  static final Distribution<Character> letters = Distribution.of(List.of('a', 'b'), new double[] {1, 1});
  static Distribution<List<Integer>> lists() { return Distribution.of(List.of(List.of(1, 2, 3), List.of(3, 5, 0)), new double[] {1, 1}); }
  Distribution<Member> whoever() { return Distribution.of(members, new double[] {1, 1}); }
  Map<Tier, double[]> rates = Map.of(Tier.A, new double[] {1, 2, 3}, Tier.B, new double[] {4, 5, 6});
  Map<Integer, Double> table = Map.of(0, 1.5, 1, 2.5, 2, 4.0);
  Integer[] boxes = {1, 2, 3};
  String[] words = {"a", "bb", "ccc"};
  List<int[]> arcs = List.of(new int[] {0, 1}, new int[] {1, 2});
  Optional<Double> maybe = Optional.of(2.0);
  long[] weights = {1, 2, 3};
  final Fn fn = i -> i + 1;

  @Expected @AtMost(0) double names() { return term.courses * term.weeks + Twins.two() * max(x[0], 1) + sum(x) + boxed.get().courses + boxed.item.courses + slot.value * x[0] + row.cells()[1] + sum(row.cells()); }
  @Expected @AtMost(0) double picked() { return members.get(who).skills()[x[0] % 2] + members.get(who).first() + members.get(who).days().size() + members.get(who).name().length() + words[x[1]].length() + boxes[x[2]] + fleet.get(who).get(0).cargo; }
  @Expected @AtMost(0) double small() { return small * x[0] + ratio * 2 * 1.0 * x[1] + (letter == 'a' ? x[2] : letter - 'a') + (letter + 1) + basket.get(1) * x[0] + member.skills()[1] * x[1] + rates.get(luck)[1] * x[2] + rates.get(tier)[x[0]] + table.get(d) * x[0]; }
  @Expected @AtMost(0) double enums() { return tier.fee(x[0]) + luck.fee(x[1]) + Tier.A.fee(x[2]) + count(tiers, tier) + (allDifferent(tiers) ? 1 : 0) + tier.compareTo(luck) + Op.ADD.on(1, d) + Arrays.stream(tiers).filter(t -> t == Tier.B).count() + Stream.of(Tier.values()).mapToInt(t -> t == tier ? t.n : 0).sum(); }
  @Expected @AtMost(0) double loops() {
    double total = 0;
    for (int[] arc : arcs) total += x[arc[0]] * x[arc[1]];
    for (var e : new TreeMap<>(table).entrySet()) if (x[e.getKey()] > 0) total += e.getValue();
    for (Member m : members) for (int day : m.days()) total += x[day];
    for (double w : weights) total += w * x[0];
    for (long v : x) total += v;
    for (Tier t : tiers) total += t.n;
    for (List<Truck> trucks : fleet) for (Truck t : trucks) total += t.load();
    for (char c : "ab".toCharArray()) total += c == letter ? 1 : 0;
    for (int i = 0; i < 3; i++) { int j = i; total += IntStream.range(0, 3).filter(k -> k != j).map(k -> x[k] * x[j]).sum(); }
    for (double s = 0; s < 1; s += 0.5) if (x[0] > s) total += s;
    return total + maybe.orElse(0.0) * x[0] + maybe.map(m -> m * x[1]).orElse(0.0) + fn.at(1) * x[0] + sum(longs) + Arrays.stream(longs).max().getAsLong() + LongStream.range(0, 2).map(i -> longs[(int) i]).sum();
  }
  int checked(int i) throws Oops { if (x[i] == 2 && who == 1 && d == 0) throw new Oops(); return x[i]; }
  void require(boolean b) { if (!b) throw new IllegalArgumentException(); }
  static <T extends Comparable<T>> T larger(T a, T b) { return a.compareTo(b) > 0 ? a : b; }
  static <T> T either(boolean c, T a, T b) { return c ? a : b; }
  double over(int v) { return v; }
  double over(double v) { return -v; }
  Truck heaviest() { Truck best = null; for (List<Truck> l : fleet) for (Truck t : l) if (best == null || t.load() > best.load()) best = t; return best; }
  @Expected @AtMost(0) double calls() {
    require(x[0] + x[1] + x[2] < 6);
    String label = who == 0 ? "one" : "three";
    Integer none = x[0] > 0 ? null : Integer.valueOf(4);
    int a, b;
    a = b = x[1];
    final int k = 2;
    int[] cum = new int[4];
    for (int i = 0; i < 3; i++) cum[i + 1] = cum[i] + x[i];
    boolean[] seen = new boolean[3];
    for (int v : x) seen[v] = true;
    double[][] m = new double[2][];
    m[0] = new double[] {x[0], 1};
    m[1] = who > 0 ? m[0] : new double[2];
    return larger(d, 1) + either(who > 0, x[0], 7) + over(x[0]) + over(x[0] + 0.5) + heaviest().cargo + label.length() + (label.equals("one") ? 1 : 0)
        + (none == null ? 0 : none) + a + b + k + cum[3] + count(seen, true) + m[1][0] + switch (label) { case "one" -> 1; default -> 2; } + Math.max(0L, x[0]) + Math.min(x[0], 1.5);
  }
}
