package dev.recourse.runtime.bruteforce;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Solves a small model by trying every policy, in exact arithmetic. */
public final class BruteForce {
  /** A measure this near its bound, but not on it, may be judged either way in doubles. */
  private static final double DOUBT = 1e-11;

  /**
   * The best objective, which is 0 if there is no goal, and null if there is no policy.
   *
   * @param surely among the policies that clearly meet the limits
   * @param possibly among those too that rounding could let through
   * @param magnitude the greatest size of the goal's quantity under those
   */
  public record Answer(Ratio surely, Ratio possibly, double magnitude) {}

  private record Path(Ratio[] values, Ratio probability) {}

  private final SmallModel model;
  private final List<Term> methods;
  private final List<Path> paths = new ArrayList<>();
  private final List<Ratio> probabilities;

  /** A policy picks one value for each cell: a decision together with what it has seen. */
  private final List<Integer> decisionOfCell = new ArrayList<>();

  private final int[][] cellOf;
  private final Map<List<Integer>, Optional<List<Ratio>>> results = new HashMap<>();

  public BruteForce(SmallModel model) {
    this.model = model;
    methods = model.methods();
    grow(new Ratio[model.randoms().size()], 0, Ratio.ONE);
    probabilities = paths.stream().map(Path::probability).toList();
    cellOf = new int[paths.size()][model.decisions().size()];
    Map<List<Object>, Integer> cells = new HashMap<>();
    for (int d = 0; d < model.decisions().size(); d++) {
      SmallModel.Choice decision = model.decisions().get(d);
      int seen = (int) model.randoms().stream().filter(it -> it.stage() < decision.stage()).count();
      for (int p = 0; p < paths.size(); p++) {
        List<Ratio> history = Arrays.asList(paths.get(p).values()).subList(0, seen);
        if (cells.putIfAbsent(List.of(d, history), cells.size()) == null) {
          decisionOfCell.add(d);
        }
        cellOf[p][d] = cells.get(List.of(d, history));
      }
    }
  }

  private void grow(Ratio[] values, int next, Ratio probability) {
    if (next == values.length) {
      paths.add(new Path(values.clone(), probability));
      return;
    }
    SmallModel.Chance random = model.randoms().get(next);
    long pick = random.parent() < 0 ? 0 : values[random.parent()].toLong();
    SmallModel.Odds odds = random.laws().get(Math.floorMod(pick, random.laws().size()));
    Ratio total = Arrays.stream(odds.weights()).mapToObj(Ratio::of).reduce(Ratio.ZERO, Ratio::plus);
    for (int i = 0; i < odds.values().length; i++) {
      if (odds.weights()[i] > 0) {
        values[next] = Ratio.of(odds.values()[i]);
        grow(values, next + 1, probability.times(Ratio.of(odds.weights()[i]).over(total)));
      }
    }
  }

  private List<Long> options(int cell) {
    return model.decisions().get(decisionOfCell.get(cell)).values();
  }

  double policies() {
    return IntStream.range(0, decisionOfCell.size())
        .mapToDouble(cell -> options(cell).size())
        .reduce(1, (a, b) -> a * b);
  }

  public Answer solve() {
    Ratio surely = null;
    Ratio possibly = null;
    double magnitude = 0;
    int[] policy = new int[decisionOfCell.size()];
    for (int carry = 0; carry >= 0; ) {
      List<List<Ratio>> outcomes = isSteady(policy) ? outcomes(policy) : null;
      int verdict = outcomes == null ? -1 : verdict(policy, outcomes);
      if (verdict >= 0) {
        Ratio value = Ratio.ZERO;
        if (model.goal() != null) {
          List<Ratio> values = column(outcomes, methods.size() - 1);
          value = model.goal().judgement().of(values, probabilities, model.goal().minimise());
          magnitude = Math.max(magnitude, size(values));
        }
        possibly = better(possibly, value);
        surely = verdict > 0 ? better(surely, value) : surely;
      }
      for (carry = policy.length - 1;
          carry >= 0 && ++policy[carry] == options(carry).size();
          carry--) {
        policy[carry] = 0;
      }
    }
    return new Answer(surely, possibly, magnitude);
  }

  /** The measure of the only limit under some random policy that the constraints allow, if any. */
  Optional<Ratio> sampleMeasure(SplittableRandom random) {
    SmallModel.Limit limit = model.limits().get(0);
    int[] policy = new int[decisionOfCell.size()];
    for (int attempt = 0; attempt < 30; attempt++) {
      Arrays.setAll(policy, cell -> random.nextInt(options(cell).size()));
      List<List<Ratio>> outcomes = outcomes(policy);
      if (outcomes != null) {
        List<Ratio> values = column(outcomes, model.constraints().size());
        return Optional.of(limit.judgement().of(values, probabilities, limit.minimises()));
      }
    }
    return Optional.empty();
  }

  private Ratio better(Ratio best, Ratio value) {
    boolean minimise = model.goal() == null || model.goal().minimise();
    return best == null || (value.compareTo(best) < 0) == minimise ? value : best;
  }

  private boolean isSteady(int[] policy) {
    for (int a = 0; a < policy.length; a++) {
      int decision = decisionOfCell.get(a);
      double within = model.decisions().get(decision).within();
      for (int b = a + 1; b < policy.length && decisionOfCell.get(b) == decision; b++) {
        if ((double) Math.abs(options(a).get(policy[a]) - options(b).get(policy[b])) > within) {
          return false;
        }
      }
    }
    return true;
  }

  /** By path, the result of each method; or null if one throws or a constraint is broken. */
  private List<List<Ratio>> outcomes(int[] policy) {
    List<List<Ratio>> outcomes = new ArrayList<>();
    for (int p = 0; p < paths.size(); p++) {
      int path = p;
      List<Integer> key = new ArrayList<>(List.of(path));
      Arrays.stream(cellOf[path]).forEach(cell -> key.add(policy[cell]));
      Optional<List<Ratio>> result = results.computeIfAbsent(key, unused -> run(policy, path));
      if (result.isEmpty()) {
        return null;
      }
      outcomes.add(result.get());
    }
    return outcomes;
  }

  private Ratio[] decided(int[] policy, int path) {
    return Arrays.stream(cellOf[path])
        .mapToObj(cell -> Ratio.of((double) options(cell).get(policy[cell])))
        .toArray(Ratio[]::new);
  }

  private Optional<List<Ratio>> run(int[] policy, int path) {
    Ratio[] decisions = decided(policy, path);
    try {
      List<Ratio> values =
          methods.stream().map(it -> it.at(decisions, paths.get(path).values())).toList();
      return Optional.of(values)
          .filter(it -> !it.subList(0, model.constraints().size()).contains(Ratio.ZERO));
    } catch (ArithmeticException e) {
      return Optional.empty();
    }
  }

  /** 1 if the limits are met, -1 if they are not, and 0 if rounding decides. */
  private int verdict(int[] policy, List<List<Ratio>> outcomes) {
    int verdict = 1;
    for (int i = 0; i < model.limits().size(); i++) {
      SmallModel.Limit limit = model.limits().get(i);
      List<Ratio> values = column(outcomes, model.constraints().size() + i);
      Ratio bound = limit.bound().at(decided(policy, 0), new Ratio[0]);
      Ratio excess = limit.judgement().of(values, probabilities, limit.minimises()).minus(bound);
      int order = excess.compareTo(Ratio.ZERO);
      boolean met =
          switch (limit.comparison()) {
            case AT_LEAST -> order >= 0;
            case AT_MOST -> order <= 0;
            case MORE_THAN -> order > 0;
            case LESS_THAN -> order < 0;
            case EQUAL -> order == 0;
            case NOT_EQUAL -> order != 0;
          };
      if (order != 0 && Math.abs(excess.toDouble()) <= DOUBT * Math.max(1, size(values))) {
        verdict = 0;
      } else if (!met) {
        return -1;
      }
    }
    return verdict;
  }

  private static double size(List<Ratio> values) {
    return Math.max(-Collections.min(values).toDouble(), Collections.max(values).toDouble());
  }

  private static List<Ratio> column(List<List<Ratio>> outcomes, int method) {
    return outcomes.stream().map(row -> row.get(method)).toList();
  }
}
