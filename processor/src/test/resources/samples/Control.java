package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

@StochasticModel
@SuppressWarnings("fallthrough")
class Control {
  enum Shift {
    DAY(8), NIGHT(10) { @Override int pay() { return 99; } }, OFF(0);
    final int hours;
    Shift(int hours) { this.hours = hours; }
    int pay() { return hours * 2; }
    int times(int n) { return hours * n; }
  }

  static final int TWO = 2;
  @Decision(stage = 1, min = -3, max = 4) int[] x = new int[4];
  @Decision(stage = 1, min = -5, max = 5) long big;
  @Decision(stage = 1, min = -2, max = 2) double real;
  @Decision(stage = 1) boolean on;
  @Decision(stage = 1) Shift[] shift = new Shift[2];
  @Stochastic(uniform = {0, 3}) int d;
  int[] cost = {5, 3, 8, 1};

  @Constraint boolean guarded() { return x[0] == 0 || 6 / x[0] == 3; }
  @Constraint boolean logic() { return (on ^ x[0] > 0) | (x[1] < d & !on) && on != (x[2] == 1); }
  @Constraint boolean all() {
    for (int v : x) if (v < -1) return false;
    return true;
  }
  @Constraint boolean perShift(Shift s, @In("x") int v) { return shift[0] != s || v >= s.ordinal(); }

  @Expected @AtMost(0) long arithmetic() {
    return x[0] / 2 + x[1] % 3 - Math.floorDiv(x[2], 3) * Math.floorMod(x[3], -2) + big * x[0] - -x[1] + (int) big;
  }
  @Expected @AtMost(0) double reals() { return real / 4 + x[0] / 2 * 1.5 + (double) x[1] / 2 + Math.abs(real) + (on ? 1 : 2.5); }
  @Expected @AtMost(0) int jumps() {
    int total = 0;
    outer:
    for (int i = 0; i < 4; i++) {
      if (x[i] == 0) continue;
      for (int j = 0; j < i; j++) {
        if (x[j] > x[i]) continue outer;
        if (x[j] + x[i] == d) break outer;
        if (j == 2) break;
        total += cost[j];
      }
      if (total > 12) return -total;
      total++;
    }
    return total;
  }
  @Expected @AtMost(0) int whiles() {
    int i = 0;
    while (i < x.length && x[i] > 0) i++;
    int k = 0, sum = 0;
    do {
      if (x[k] < 0) { k++; continue; }
      sum += cost[k++];
    } while (k < 3);
    int n = 0;
    while (true) {
      if (n >= 4 || x[n] == d) break;
      n += 1;
    }
    return 100 * i + 10 * n + sum;
  }
  @Expected @AtMost(0) int switches() {
    int r = 0;
    switch (x[0]) {
      case -1: r += 1;
      case 0: int extra = 4; r += extra; break;
      default: r += 7;
      case TWO: case 3: extra = 9; r += extra; if (on) break; r *= 2;
    }
    switch (shift[0]) {
      case DAY -> r += 100;
      case OFF -> { if (on) return r; }
      default -> {}
    }
    for (int i = 0; i < 3; i++) {
      switch (i) {
        case 0: if (x[i] > 0) break; r -= 1;
        case 1: r += switch (i) { case 0 -> x[1]; default -> 3; }; break;
        default: continue;
      }
      r += 1000;
    }
    return r + switch (shift[1]) {
      case DAY, OFF -> 1;
      case NIGHT -> { if (x[1] > 0) yield 5; yield x[2]; }
    };
  }
  @Expected @AtMost(0) int enums() {
    Shift pick = on ? shift[0] : Shift.OFF;
    return pick.hours + shift[1].pay() + shift[0].times(x[0]) + cost[pick.ordinal()] + (pick.equals(shift[1]) ? 1 : 0)
        + Map.of(Shift.DAY, 1, Shift.NIGHT, 2, Shift.OFF, 3).get(shift[1]) + pick.name().length();
  }
  @Expected @AtMost(0) double extremes() {
    int best = Integer.MAX_VALUE;
    double worst = Double.NEGATIVE_INFINITY, least = Double.MAX_VALUE;
    for (int v : x) {
      if (v < best) best = v;
      worst = Math.max(worst, v + real);
      least = v * 0.5 < least ? v * 0.5 : least;
    }
    int s = x[0] - d;
    return best + worst + least + (s > 0 ? 2 * s : -5 * s);
  }
  @Expected @AtMost(0) int throwing() {
    if (x[0] == 4 && x[1] == 4) throw new IllegalStateException("both are " + x[0]);
    if (x[2] == -3 && on) return cost[7];
    return x[3] > 2 ? cost[x[3]] : count(3, x[0]);
  }
  int count(int n, int v) {
    if (n == 0) return v;
    v -= 1;
    return v > 0 ? count(n - 1, v) + 1 : count(n - 1, -v);
  }
  @Expected @AtMost(0) int steps() {
    int a = x[0], b;
    b = a++ + ++a;
    a *= 3; a /= 2; a %= 5; b -= a--;
    Integer boxed = b;
    boolean flag = on;
    flag |= boxed > 0; flag &= a != 0; flag ^= true;
    block: { if (flag) break block; a += 7; }
    var data = 0;
    for (int i = 0, j = 3; i < j; i++, j--) { data += i; if (x[i] > x[j]) b += data; }
    return a + b + boxed.intValue() + Integer.max(a, b);
  }
}
