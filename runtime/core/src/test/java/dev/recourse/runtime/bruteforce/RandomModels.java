package dev.recourse.runtime.bruteforce;

import dev.recourse.annotations.Comparison;
import dev.recourse.runtime.bruteforce.SmallModel.Chance;
import dev.recourse.runtime.bruteforce.SmallModel.Choice;
import dev.recourse.runtime.bruteforce.SmallModel.Goal;
import dev.recourse.runtime.bruteforce.SmallModel.Limit;
import dev.recourse.runtime.bruteforce.SmallModel.Odds;
import dev.recourse.runtime.bruteforce.Term.Form;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The model of a seed. */
public final class RandomModels {
  private static final int MOST_POLICIES = 2_500;

  private enum Family {
    ANYTHING,
    LINEAR,
    /** A running stock with a cost in each stage, so that histories meet in the same state. */
    STOCK,
    GLOBALS
  }

  private final SplittableRandom random;
  private final Family family;
  private final List<Choice> decisions = new ArrayList<>();
  private final List<Chance> randoms = new ArrayList<>();
  private final List<Term> constraints = new ArrayList<>();
  private final List<Term> stocks = new ArrayList<>();
  private final RandomTerms terms;

  private RandomModels(long seed) {
    random = new SplittableRandom(seed);
    family = Family.values()[Math.floorMod(seed, Family.values().length)];
    do {
      drawVariables();
    } while (new BruteForce(model(List.of(), null)).policies() > MOST_POLICIES);
    terms =
        new RandomTerms(
            random, decisions, randoms, family == Family.LINEAR || family == Family.STOCK);
  }

  public static SmallModel of(long seed) {
    return new RandomModels(seed).draw();
  }

  private SmallModel model(List<Limit> limits, Goal goal) {
    return new SmallModel(decisions, randoms, List.copyOf(constraints), limits, goal);
  }

  private boolean oneIn(int n) {
    return random.nextInt(n) == 0;
  }

  private double any(double... options) {
    return options[random.nextInt(options.length)];
  }

  private void drawVariables() {
    decisions.clear();
    randoms.clear();
    int stages = family == Family.STOCK ? random.nextInt(2, 4) : random.nextInt(1, 4);
    for (int stage = 1; stage <= stages; stage++) {
      int count = family == Family.STOCK ? 1 : (int) any(0, 1, 1, 1, 2);
      for (int i = 0; i < count; i++) {
        randoms.add(chance(stage));
      }
      count =
          family == Family.STOCK
              ? 1
              : random.nextInt(stage == 1 && family == Family.GLOBALS ? 5 : 3);
      for (int i = 0; i < count; i++) {
        decisions.add(choice(stage));
      }
    }
    if (decisions.isEmpty() || (family != Family.STOCK && oneIn(3))) {
      decisions.add(choice(SmallModel.LAST));
    }
  }

  private Choice choice(int stage) {
    double within = stage > 1 && oneIn(4) ? any(0, 0, 1) : Double.POSITIVE_INFINITY;
    if (oneIn(5)) {
      return new Choice(boolean.class, stage, List.of(0L, 1L), within == 1 ? 0 : within);
    }
    if (family == Family.ANYTHING && oneIn(12)) {
      return new Choice(long.class, stage, List.of(-3_000_000_001L, 7L, 5_000_000_000L), within);
    }
    long min =
        (long)
            (family == Family.ANYTHING && oneIn(8)
                ? any(134_217_727, -4e9, 50_000)
                : any(0, 0, 0, 0, 1, -1, -2));
    int size = oneIn(15) ? 1 : random.nextInt(2, 6);
    List<Long> values = IntStream.range(0, size).mapToObj(i -> min + i).toList();
    return new Choice(min < Integer.MIN_VALUE ? long.class : int.class, stage, values, within);
  }

  private Chance chance(int stage) {
    boolean whole = !oneIn(6);
    int parent = randoms.isEmpty() || !oneIn(3) ? -1 : random.nextInt(randoms.size());
    parent = parent >= 0 && randoms.get(parent).whole() ? parent : -1;
    return new Chance(
        whole,
        stage,
        parent,
        Stream.generate(() -> odds(whole)).limit(parent < 0 ? 1 : 2).toList());
  }

  private Odds odds(boolean whole) {
    int size = (int) any(1, 2, 2, 2, 3, 3, 4);
    double[] values =
        random
            .ints(oneIn(3) ? -3 : 0, 5)
            .distinct()
            .limit(size)
            .mapToDouble(i -> whole ? i : i / 10.0)
            .toArray();
    double[] weights = new double[size];
    Arrays.setAll(
        weights, i -> i > 0 && oneIn(7) ? any(0, 1e-7, 1e-30) : any(0.1, 0.2, 0.3, 0.5, 1));
    return new Odds(values, weights);
  }

  private SmallModel draw() {
    for (int i = 0; i < decisions.size(); i++) {
      Choice choice = decisions.get(i);
      Term decision = Term.variable(Form.DECISION, i);
      if (choice.max() - choice.min() >= choice.values().size()) {
        constraints.add(
            Term.of(
                Form.OR,
                choice.values().stream()
                    .map(it -> Term.of(Form.EQUAL, decision, Term.constant((double) it)))
                    .toList()));
      }
      if (family == Family.STOCK) {
        Term before = i == 0 ? Term.constant(any(0, 1, 2)) : stocks.get(i - 1);
        Term after =
            Term.of(
                Form.MINUS, Term.of(Form.PLUS, before, decision), Term.variable(Form.RANDOM, i));
        stocks.add(oneIn(4) ? Term.of(Form.MAX, after, Term.constant(0)) : after);
      }
    }
    for (int i = random.nextInt(3); i > 0; i--) {
      constrain();
    }
    List<Limit> limits = Stream.generate(this::limit).limit((long) any(0, 0, 1, 1, 2)).toList();
    Judgement judgement = oneIn(3) ? new Judgement(Judgement.Type.EXPECTED) : judgement();
    return model(
        limits, oneIn(10) ? null : new Goal(quantity(judgement), judgement, random.nextBoolean()));
  }

  /** Most constraints drawn blindly leave no policy, so those get a few more tries. */
  private void constrain() {
    for (int tries = oneIn(8) ? 1 : 5; tries > 0; tries--) {
      constraints.add(condition());
      Limit probe =
          new Limit(
              Term.constant(0),
              new Judgement(Judgement.Type.EXPECTED),
              Comparison.AT_MOST,
              Term.constant(0));
      if (tries == 1 || sample(probe).isPresent()) {
        return;
      }
      constraints.remove(constraints.size() - 1);
    }
  }

  private Optional<Ratio> sample(Limit limit) {
    return new BruteForce(model(List.of(limit), null)).sampleMeasure(random);
  }

  private Term condition() {
    if (family == Family.STOCK) {
      Term stock = stocks.get(random.nextInt(stocks.size()));
      Term level = Term.constant(any(-3, -1, 0, 0, 1, 3));
      return random.nextBoolean()
          ? Term.of(Form.AT_MOST, level, stock)
          : Term.of(Form.AT_MOST, stock, level);
    }
    return family == Family.GLOBALS && !oneIn(3)
        ? terms.global()
        : terms.condition(random.nextInt(1, 3));
  }

  private Term quantity(Judgement judgement) {
    if (judgement.type() == Judgement.Type.PROBABILITY) {
      return condition();
    }
    if (family != Family.STOCK) {
      return terms.number(random.nextInt(1, 4));
    }
    List<Term> costs = new ArrayList<>();
    for (int t = 0; t < stocks.size(); t++) {
      Term order = Term.variable(Form.DECISION, t);
      costs.add(
          Term.of(
              Form.IF,
              Term.of(Form.LESS, Term.constant(0), order),
              Term.constant(any(0, 2, 3.5)),
              Term.constant(0)));
      costs.add(Term.of(Form.TIMES, Term.constant(any(0, 1, -0.5)), order));
      costs.add(
          Term.of(
              Form.MAX,
              stocks.get(t),
              Term.of(Form.TIMES, Term.constant(any(-3, -1, 0)), stocks.get(t))));
    }
    return Term.of(Form.PLUS, costs);
  }

  private Judgement judgement() {
    Judgement.Type type = Judgement.Type.values()[random.nextInt(Judgement.Type.values().length)];
    return switch (type) {
      case MEAN_DEVIATION -> new Judgement(type, any(0, 0.3, 0.5, 1, 4), 0);
      case CVAR -> new Judgement(type, any(0.05, 0.25, 0.5, 0.7, 1), any(1, 1, 0.4, 0));
      default -> new Judgement(type);
    };
  }

  /** Its bound is mostly one that some policy meets exactly. */
  private Limit limit() {
    boolean chance = random.nextBoolean();
    Judgement judgement = chance ? new Judgement(Judgement.Type.PROBABILITY) : judgement();
    Comparison comparison =
        chance
            ? Comparison.values()[random.nextInt(Comparison.values().length)]
            : random.nextBoolean() ? Comparison.AT_LEAST : Comparison.AT_MOST;
    Term quantity;
    Ratio met;
    int tries = 0;
    do {
      quantity = quantity(judgement);
      met = sample(new Limit(quantity, judgement, comparison, Term.constant(0))).orElse(Ratio.ZERO);
    } while (chance && (met.isZero() || met.equals(Ratio.ONE)) && tries++ < 3);
    // A bound that only rounds to 0 or 1 would stand for "never" or "always".
    boolean blurred = judgement.type() == Judgement.Type.PROBABILITY && met.toDouble() > 1 - 1e-9;
    Term bound = Term.constant(blurred ? Ratio.ONE : met);
    if (chance && oneIn(3)) {
      bound = Term.constant(any(0, 0.2, 0.5, 0.8, 1));
    }
    int decider = random.nextInt(decisions.size());
    Choice choice = decisions.get(decider);
    if ((choice.stage() == 1 || choice.within() == 0) && Math.abs(choice.min()) < 100 && oneIn(2)) {
      Term step =
          Term.of(
              Form.TIMES, Term.constant(any(0.25, -0.1)), Term.variable(Form.DECISION, decider));
      bound = Term.of(Form.PLUS, bound, step);
    }
    return new Limit(quantity, judgement, comparison, bound);
  }
}
