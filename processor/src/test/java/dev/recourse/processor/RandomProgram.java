package dev.recourse.processor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The source of a seeded random model. Its decimals are exact in binary, so that it has no
 * near-ties.
 */
final class RandomProgram {
  private static final String FRAME =
      """
      @StochasticModel
      @SuppressWarnings({"cast", "divzero", "fallthrough"})
      class %s {
        enum Shift {
          DAY(2), NIGHT(3), OFF(0);
          final int hours;
          Shift(int hours) { this.hours = hours; }
          int scale(int n) { return hours * n; }
        }
        record Market(double rate, int units) { double payoff(double stake) { return rate * stake - units; } }
        static class Part {
          @Decision(stage = 1, min = 0, max = 1) private int size;
          int own() { return size; }
          int worth(int n) { return size + n; }
        }
        static class Spare extends Part { @Override int worth(int n) { return super.worth(n) > 1 ? n : -own(); } }
        static final Shift[] SHIFTS = Shift.values();
        final int[] data = {2, 0, 1};
        private final int[][] grid = {{1, 2, 0}, {0, 0, 1}, {2, 1, 2}};
        final List<Integer> prices = List.of(4, -1, 2);
        final List<Part> parts = List.of(new Part(), new Spare());
        final Distribution<Market> markets = Distribution.of(List.of(new Market(1.5, 1), new Market(-0.25, 2)), new double[] {1, 3});
        @Decision(stage = 1, min = -1, max = 2) int[] x = new int[3];
        @Decision(stage = 1) boolean on;
        @Decision(stage = 2) Shift shift;
        @Decision(stage = 2, min = -1, max = 1) int y;
        %s
        @Stochastic(values = {0, 2}) int d;
        @Stochastic(weights = {0, 1, 1}) Shift sky;
        @Stochastic(from = "markets") Market market;
        @Stochastic(stage = 2) boolean wet;
        int chain(int n, int v) { return n == 0 ? v : chain(n - 1, v) + x[n]; }
        static int steps(int v) { int n = 0; while (v > 0) { v /= 2; n++; } return n; }
        @Constraint boolean usesAll() { return x[0] + y + z + parts.get(0).size + shift.hours > -9 || on; }
        int helper(int a, boolean b) {
      %s  }
        @Constraint boolean holds(@Over("data") int t) {
      %s  }
        @%s @Expected double value() {
      %s  }
      }
      """;

  private final SplittableRandom random;
  private final RandomExpressions expressions;
  private final Deque<String> loops = new ArrayDeque<>();
  private String result = "";

  private RandomProgram(long seed) {
    random = new SplittableRandom(seed);
    expressions = new RandomExpressions(random);
  }

  /** A model with two stages, whose real {@code z} is a decision or else data. */
  static String write(String name, long seed, boolean continuous) {
    RandomProgram program = new RandomProgram(seed);
    RandomExpressions.Scope helper = new RandomExpressions.Scope();
    helper.ints.add("a");
    helper.flags.add("b");
    RandomExpressions.Scope indexed = new RandomExpressions.Scope();
    indexed.indices.add("t");
    return FRAME.formatted(
        name,
        continuous ? "@Decision(stage = 1, min = -1, max = 1) double z;" : "double z = 0.75;",
        program.method(helper, "#i"),
        program.method(indexed, "#b || helper(#i, #b) #c #i"),
        seed % 2 == 0 ? "Minimize" : "Maximize",
        program.method(new RandomExpressions.Scope(), "#r + helper(#i, #b)"));
  }

  private String method(RandomExpressions.Scope scope, String result) {
    this.result = result;
    String body = declare("int", "#i", scope.ints, scope) + statements(scope, 3);
    String locals = result.contains("#c") ? "" : " + " + String.join(" + ", scope.ints);
    return body + fill("return " + result + locals + ";\n", scope);
  }

  private String fill(String pattern, RandomExpressions.Scope scope) {
    return expressions.fill(pattern, scope, random.nextInt(3));
  }

  private String statements(RandomExpressions.Scope scope, int depth) {
    StringBuilder code = new StringBuilder();
    for (int i = random.nextInt(1, 2 + depth); i > 0; i--) {
      code.append(depth > 0 && random.nextInt(5) < 2 ? compound(scope, depth - 1) : simple(scope));
    }
    return code.toString();
  }

  private String block(RandomExpressions.Scope scope, int depth) {
    return "{\n" + statements(scope.copy(), depth) + "}\n";
  }

  private String declare(
      String type, String value, List<String> names, RandomExpressions.Scope scope) {
    String name = expressions.fresh();
    String code = fill(type + " " + name + " = " + value + ";\n", scope);
    names.add(name);
    return code;
  }

  private String simple(RandomExpressions.Scope scope) {
    return switch (random.nextInt(12)) {
      case 0 -> declare("int", "#i", scope.ints, scope);
      case 1 -> declare("double", "#r", scope.reals, scope);
      case 2 -> declare("boolean", "#b", scope.flags, scope);
      case 3 ->
          declare(
              "int[]",
              expressions.pick(List.of("new int[3]", "#a.clone()", "{#i, 1, #i}")),
              scope.arrays,
              scope);
      case 4 -> update(scope.reals, List.of(" = #r", " += #r", " *= 0.5"), scope);
      case 5 -> update(scope.flags, List.of(" = #b", " |= #b", " &= #b"), scope);
      case 6, 7 -> update(scope.arrays, List.of("[#x] = #i", "[#x] += #i", "[#x]--"), scope);
      case 8, 9 -> fill("if (#b) { " + jump() + " }\n", scope);
      default -> update(List.of(), List.of(), scope);
    };
  }

  private String update(List<String> names, List<String> changes, RandomExpressions.Scope scope) {
    return names.isEmpty()
        ? update(
            scope.ints,
            List.of(" = #i", " += #i", " += #i", " -= #i", "++", " *= 2", " /= 2", " %= 5"),
            scope)
        : fill(expressions.pick(names) + expressions.pick(changes) + ";\n", scope);
  }

  private String jump() {
    if (loops.isEmpty() || random.nextInt(4) == 0) {
      return random.nextInt(12) == 0
          ? "if (x[1] == 2) throw new IllegalStateException();"
          : "return " + result + ";";
    }
    String label = random.nextBoolean() ? "" : " " + expressions.pick(List.copyOf(loops));
    return (random.nextBoolean() ? "break" : "continue") + label + ";";
  }

  private String compound(RandomExpressions.Scope scope, int depth) {
    return switch (random.nextInt(7)) {
      case 0 -> fill("if (#b) ", scope) + block(scope, depth);
      case 1, 2 -> fill("if (#b) ", scope) + block(scope, depth) + "else " + block(scope, depth);
      case 3 -> cases(scope, depth);
      default -> loop(scope, depth);
    };
  }

  private String cases(RandomExpressions.Scope scope, int depth) {
    boolean onEnum = random.nextBoolean();
    List<String> labels =
        new ArrayList<>(
            onEnum
                ? List.of("case DAY", "case OFF", "default")
                : List.of("case 0", "case 1, -1", "default"));
    Collections.rotate(labels, random.nextInt(3));
    boolean arrows = random.nextBoolean();
    StringBuilder code =
        new StringBuilder(
            fill(
                onEnum
                    ? "switch (#e) {\n"
                    : expressions.pick(List.of("switch (#i) {\n", "switch (#k) {\n")),
                scope));
    for (String label : labels.subList(0, random.nextInt(2, 4))) {
      code.append(label).append(arrows ? " -> " : ": ").append(block(scope, depth));
      code.append(arrows || random.nextInt(3) == 0 ? "" : "break;\n");
    }
    return code + "}\n";
  }

  private String loop(RandomExpressions.Scope scope, int depth) {
    String name = expressions.fresh();
    String label = "l" + name;
    RandomExpressions.Scope inside = scope.copy();
    int form = random.nextInt(5);
    (form == 0 ? inside.ints : form < 3 ? inside.indices : new ArrayList<String>()).add(name);
    String head =
        switch (form) {
          case 0 -> "%2$s: for (int %1$s : #a) ";
          case 1 -> "%2$s: for (int %1$s = 0; %1$s < 3; %1$s++) ";
          case 2 -> "%2$s: for (int %1$s = 2; %1$s >= 1 && #b; %1$s--) ";
          case 3 -> "int %1$s = 0;\n%2$s: while (%1$s++ < 2) ";
          default -> "%2$s: for (Part %1$s : parts) ";
        };
    String code = fill(head.formatted(name, label), scope);
    loops.push(label);
    code += block(inside, depth);
    loops.pop();
    return code;
  }
}
