package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

@StochasticModel
class Observed {
  enum Sky { SUN, RAIN }
  record Market(double rate, String name, int[] caps) {
    double payoff(double stake) { return stake * rate + name.length(); }
  }
  sealed interface Event permits Calm, Storm {}
  record Calm() implements Event {}
  record Storm(int force) implements Event {}

  @Decision(stage = 1, min = 0, max = 3) int x;
  @Stochastic(stage = Stage.EACH, from = "skyAt") Sky[] sky = new Sky[3];
  @Stochastic(stage = Stage.EACH, from = "demandAt") int[] demand = new int[3];
  @Stochastic(from = "markets") Market market;
  @Stochastic(from = "words") String word;
  @Stochastic(from = "events") Event event;
  @Stochastic(weights = {1, 3}) boolean late;
  @Stochastic(poisson = 2) long calls;
  @Stochastic(values = {0.5, 1.25}) Double factor;

  final Distribution<Market> markets = Distribution.of(
      List.of(new Market(1.5, "up", new int[] {1, 2}), new Market(0.5, "down", new int[] {3, 4, 5})), new double[] {1, 1});
  final Distribution<String> words = Distribution.of(List.of("a", "bb", "$\"c"), new double[] {1, 1, 1});
  final Distribution<Event> events = Distribution.of(List.of(new Calm(), new Storm(2), new Storm(7)), new double[] {1, 1, 1});
  final Map<String, Integer> score = Map.of("a", 4, "bb", 6);

  Distribution<Sky> skyAt(int t) {
    if (t > 0 && sky[t - 1] == Sky.RAIN) return Distribution.of(List.of(Sky.SUN, Sky.RAIN), new double[] {1, 4});
    return Distribution.of(List.of(Sky.values()), new double[] {3, 1});
  }
  Distribution<Integer> demandAt(int t) {
    int seen = Arrays.stream(demand).limit(t).max().orElse(1);
    return Distribution.uniform(0, seen + (sky[t] == Sky.SUN ? 2 : 1));
  }

  static int factorial(int n) { return n <= 1 ? 1 : n * factorial(n - 1); }
  int halvings() { int n = 0, v = demand[2] + 9; while (v > 0) { v /= 2; n++; } return n; }
  int triangle(int t) { int s = 0; for (int i = 0; i < demand[t]; i++) s += i; return s; }
  int median() { int[] copy = demand.clone(); Arrays.sort(copy); return copy[1]; }
  int distinct() { Set<Integer> seen = new HashSet<>(); for (int v : demand) seen.add(v); return seen.size(); }
  int capTotal() { int s = 0; for (int c : market.caps()) s += c; return s; }
  int root() { int k = 0; while (true) { if (k * k > calls) return k; k++; } }
  int parsed() { try { return 10 / demand[0]; } catch (ArithmeticException e) { return -1; } }

  @Expected @AtMost(0) double anyJava() {
    return x * (factorial(demand[0]) + halvings() + triangle(1) + median() + distinct() + capTotal() + root() + parsed());
  }
  @Expected @AtMost(0) double library() {
    double total = 0;
    for (int t = 0; t < 3; t++) total += x * Math.pow(1.5, demand[t] + t) + (demand[t] << 1 | 1) + (int) (factor * demand[t]);
    return total + Math.sqrt(calls) + Arrays.hashCode(demand) % 7 + (word + late + demand[0]).length()
        + IntStream.range(0, 3).map(t -> demand[t]).distinct().count() + Arrays.stream(demand).sorted().toArray()[0];
  }
  @Expected @AtMost(0) double records() {
    int bonus = switch (word) { case "a" -> x; case "$\"c" -> 2 * x; default -> 0; };
    if (event instanceof Storm storm && storm.force() > x) bonus += storm.force();
    if (score.get(word) != null) bonus += score.get(word) * x;
    String label = late ? word : "none";
    return market.payoff(x) + market.rate() * x + market.caps()[1] + bonus + label.length() + factor * x;
  }
  @Constraint boolean mayThrow() { return x < 3 || score.get(word) > 4; }
}
