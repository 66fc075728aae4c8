package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

@StochasticModel
class Collections {
  @Decision(stage = 1, min = 0, max = 3) int[] x = new int[4];
  @Decision(stage = Stage.EACH, timeIndex = 0, min = 0, max = 2) int[][] ragged = {new int[1], new int[3], new int[2]};
  @Decision(stage = 1, min = 0, max = 2) double[] y = new double[2];
  @Decision(stage = 1) boolean[] b = new boolean[3];
  @Stochastic(values = {0, 2}) int d;
  final int[][] distance = {{0, 1, 2, 3}, {4, 0, 6, 7}, {8, 9, 0, 1}, {2, 3, 4, 0}};
  final List<Double> price = List.of(1.5, 2.0, 0.25, 4.0);

  @Constraint boolean different() { return Constraints.allDifferent(x) || Constraints.allDifferent(x[0], x[1] + 1, d); }
  @Constraint boolean tour() { return !Constraints.circuit(x); }
  @Constraint boolean rows() { return Constraints.table(new int[] {x[0], x[1]}, new int[][] {{0, 1}, {2, 2}, {3, 0}}); }
  @Constraint boolean load() { return Constraints.cumulative(x, distance[0], distance[3], 5 + d); }
  @Constraint boolean apart() { return Constraints.noOverlap(ragged[2], new int[] {1, d}); }
  @Constraint boolean bins() { return Constraints.binPacking(ragged[1], new int[] {1, 2, 3}, new int[] {3, 3, x[0]}); }
  @Constraint boolean lex() { return Constraints.lexLessOrEqual(ragged[1], Arrays.copyOf(x, 3)); }
  @Constraint boolean close() { return Constraints.implies(b[0], Constraints.near(y[0], y[1])); }
  @Constraint boolean row(@In("ragged") int[] row) { return Constraints.sum(row) <= row.length; }
  @Constraint boolean matches() {
    return Arrays.stream(x).allMatch(v -> v == 0 || 6 / v > 1) && IntStream.range(0, 3).anyMatch(i -> b[i])
        || Stream.of(ragged).noneMatch(r -> r[0] == d) || Arrays.equals(ragged[2], Arrays.copyOfRange(x, 1, 3));
  }

  @Expected @AtMost(0) double counts() { return Constraints.count(x, d) + Constraints.count(b, true) + Constraints.sum(y); }
  @Expected @AtMost(0) double indexing() {
    return distance[x[0]][x[1]] + x[x[2]] + price.get(x[3]) + distance[d][x[0]] + ragged[ragged[0][0]].length + Constraints.sum(distance[x[1]]);
  }
  @Expected @AtMost(0) int locals() {
    int[] load = new int[4];
    int[][] grid = new int[2][4];
    for (int i = 0; i < 4; i++) {
      load[x[i]] += distance[0][i];
      if (b[i % 3]) grid[i % 2][x[i]]++;
    }
    int[] alias = load, copy = x.clone();
    if (b[0]) { alias[0] = 9; Arrays.fill(copy, 1, 3, d); }
    bump(copy, x[0]);
    if (b[1]) bump(load, 1);
    System.arraycopy(copy, 0, grid[1], 2, 2);
    int[] chosen = b[2] ? load : copy;
    chosen[1] -= 2;
    int total = 0;
    for (int[] row : grid) for (int v : row) total = 2 * total + v;
    for (int v : chosen) total += v;
    return total + load[0] * 3 + load[1] + copy[1] * 7 + copy[x[3]] + doubled()[2] + add(x[0], 2, x[1]);
  }
  static void bump(int[] a, int i) { if (a[i] > 2) return; a[i] += 5; }
  int[] doubled() { int[] out = new int[4]; for (int i = 0; i < 4; i++) out[i] = 2 * x[i]; return out; }
  static int add(int... values) { int s = 0; for (int v : values) s += v; return s; }
  int twice(int i) { return 2 * x[i]; }

  @Expected @AtMost(0) double pipelines() {
    return IntStream.range(0, 4).map(this::twice).sum()
        + IntStream.rangeClosed(0, 3).filter(i -> x[i] > d).mapToDouble(price::get).sum()
        + Arrays.stream(x).filter(v -> v > 1).count()
        + Arrays.stream(x).map(Math::abs).max().getAsInt()
        + Arrays.stream(x, 1, 3).filter(v -> v != 2).min().orElse(-7)
        + Arrays.stream(ragged).flatMapToInt(Arrays::stream).asLongStream().sum()
        + Arrays.stream(ragged).mapToInt(Constraints::sum).average().orElseThrow()
        + price.stream().sorted().skip(1).mapToDouble(p -> { if (b[0]) return p; return p * y[0]; }).sum()
        + IntStream.of(x[0], 2).boxed().mapToInt(Integer::intValue).sum()
        + IntStream.range(0, 2).flatMap(i -> IntStream.range(0, 2).map(j -> x[i] * x[j])).sum()
        + IntStream.range(0, 4).map(i -> x[i] + i).toArray()[x[0]]
        + IntStream.range(0, 4).filter(i -> x[i] < 3).map(i -> x[i]).max().getAsInt();
  }
}
