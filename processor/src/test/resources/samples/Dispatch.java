package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

@StochasticModel
class Dispatch {
  enum Op { ADD { @Override int on(int a, int b) { return a + b; } }, SUB { @Override int on(int a, int b) { return a - b; } }; abstract int on(int a, int b); }
  sealed interface Tariff permits Flat, Stepped { double charge(int q); }
  record Flat(double rate) implements Tariff { @Override public double charge(int q) { return rate * q; } }
  record Stepped(int at) implements Tariff { @Override public double charge(int q) { return Math.max(0, q - at); } }
  record Demand(int[] units) {}
  @Decision(stage = 1, min = 0, max = 2) int[] x = new int[3];
  @Stochastic(from = "tariffs") Tariff tariff;
  @Stochastic(from = "demands") Demand demand;
  @Stochastic(stage = Stage.EACH, uniform = {0, 2}) int[] d = new int[3];
  Distribution<Tariff> tariffs = Distribution.of(List.of(new Flat(2), new Stepped(1)), new double[] {1, 1});
  Distribution<Demand> demands = Distribution.of(List.of(new Demand(new int[] {1, 2, 3}), new Demand(new int[] {4, 5, 6})), new double[] {1, 1});
  static int total(int n, IntUnaryOperator term) { int s = 0; for (int i = 0; i < n; i++) s += term.applyAsInt(i); return s; }
  @Expected @AtMost(0) double constantBody() { return Op.SUB.on(x[0], 1); }
  @Expected @AtMost(0) double observedReceiver() { return tariff.charge(x[0]); }
  @Expected @AtMost(0) double observedArray() { return demand.units()[x[0]]; }
  @Expected @AtMost(0) double observedLambda() { return total(3, i -> d[i]) * x[0]; }
  @Expected @AtMost(0) double observedRows() { return Arrays.stream(demand.units()).sum() * x[0] + IntStream.range(0, 3).map(i -> Math.max(0, demand.units()[i] - x[i])).sum(); }
}
