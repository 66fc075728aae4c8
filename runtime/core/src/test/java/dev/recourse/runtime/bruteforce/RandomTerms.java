package dev.recourse.runtime.bruteforce;

import dev.recourse.runtime.bruteforce.Term.Form;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Random expressions over some variables. Their values stay exact in doubles. */
public final class RandomTerms {
  private static final double[] DECIMALS = {0.1, 0.25, -0.3, 1.14, -2.5, 0.7};

  /** Around where Choco's sums, products and domains overflow. */
  private static final double[] LARGE = {
    46_341,
    50_000,
    21_474_836,
    44_739_243,
    134_217_728,
    -715_827_883,
    1_073_741_824,
    2_147_483_647,
    -2_147_483_648.0,
    3e9
  };

  private final SplittableRandom random;
  private final List<Term> small = new ArrayList<>();
  private final List<Term> decisions = new ArrayList<>();
  private final List<Term> wholeRandoms = new ArrayList<>();
  private final List<Term> realRandoms = new ArrayList<>();
  private final List<Term> large = new ArrayList<>();
  private final boolean linear;

  /**
   * Prepares to draw.
   *
   * @param linear whether to keep to sums, extremes, comparisons and logic
   */
  public RandomTerms(
      SplittableRandom random,
      List<SmallModel.Choice> choices,
      List<SmallModel.Chance> chances,
      boolean linear) {
    this.random = random;
    this.linear = linear;
    for (int i = 0; i < choices.size(); i++) {
      Term decision = Term.variable(Form.DECISION, i);
      SmallModel.Choice choice = choices.get(i);
      if (Math.max(-choice.min(), choice.max()) < 100) {
        decisions.add(decision);
      } else if (choice.max() - choice.min() < 100) {
        // The abs keeps coefficients from being multiplied into the offset, past what doubles hold.
        decisions.add(
            Term.of(Form.ABS, Term.of(Form.MINUS, decision, Term.constant((double) choice.min()))));
        large.add(decision);
      } else {
        decisions.add(Term.of(Form.LESS, decision, Term.constant((double) choice.max())));
        large.add(decision);
      }
    }
    for (int i = 0; i < chances.size(); i++) {
      (chances.get(i).whole() ? wholeRandoms : realRandoms).add(Term.variable(Form.RANDOM, i));
    }
    small.addAll(decisions);
    small.addAll(decisions);
    small.addAll(wholeRandoms);
  }

  private <T> T any(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private Term between(int lo, int hi) {
    return Term.constant(random.nextInt(lo, hi + 1));
  }

  private List<Term> several(int count, Supplier<Term> term) {
    return Stream.generate(term).limit(count).toList();
  }

  /** A small whole number. */
  Term whole(int depth) {
    if (depth <= 0) {
      return random.nextInt(6) == 0 ? between(-3, 4) : any(small);
    }
    Supplier<Term> part = () -> whole(depth - 1 - random.nextInt(2));
    return switch (random.nextInt(linear ? 8 : 13)) {
      case 0, 1 -> Term.of(Form.PLUS, several(random.nextInt(2, 4), part));
      case 2 -> Term.of(Form.MINUS, part.get(), part.get());
      case 3 -> Term.of(Form.TIMES, between(-3, 4), part.get());
      case 4 -> Term.of(any(List.of(Form.MIN, Form.MAX)), several(random.nextInt(2, 4), part));
      case 5 -> Term.of(Form.ABS, part.get());
      case 6 -> Term.of(Form.IF, condition(depth - 1), part.get(), part.get());
      case 7 -> random.nextBoolean() ? condition(depth - 1) : count();
      case 8 -> Term.of(Form.TIMES, part.get(), whole(0));
      case 9, 10 -> division(part.get(), part.get());
      case 11 -> index(whole(0), () -> random.nextBoolean() ? part.get() : between(-4, 6));
      default -> wholeRandoms.isEmpty() ? part.get() : Term.of(Form.CALL, any(wholeRandoms));
    };
  }

  private Term count() {
    Term value = between(0, 2);
    return Term.of(
        Form.PLUS, decisions.stream().map(it -> Term.of(Form.EQUAL, it, value)).toList());
  }

  private Term division(Term dividend, Term divisor) {
    Form form = any(List.of(Form.QUOTIENT, Form.REMAINDER, Form.FLOOR_DIV, Form.FLOOR_MOD));
    return random.nextBoolean()
        ? Term.of(form, dividend, Term.constant(any(List.of(2, 3, 5, 1, -2, -3))))
        : guarded(Term.of(Form.EQUAL, divisor, Term.constant(0)), Term.of(form, dividend, divisor));
  }

  private Term index(Term index, Supplier<Term> item) {
    List<Term> parts = new ArrayList<>(List.of(index));
    parts.addAll(several(random.nextInt(2, 5), item));
    Term outside =
        Term.of(
            Form.OR,
            Term.of(Form.LESS, index, Term.constant(0)),
            Term.of(Form.AT_MOST, Term.constant(parts.size() - 1), index));
    return guarded(outside, Term.of(Form.INDEX, parts));
  }

  /** Now and then the guard is left out, and what would throw is then forbidden. */
  private Term guarded(Term throwing, Term term) {
    return random.nextInt(4) == 0 ? term : Term.of(Form.IF, throwing, between(-1, 3), term);
  }

  private Term real(int depth) {
    Term scaled =
        Term.of(
            Form.TIMES, Term.constant(DECIMALS[random.nextInt(DECIMALS.length)]), whole(depth - 1));
    return switch (depth <= 0 ? 0 : random.nextInt(linear ? 5 : 9)) {
      case 0 -> realRandoms.isEmpty() ? scaled : Term.of(Form.TIMES, any(realRandoms), whole(0));
      case 1, 2 -> Term.of(Form.PLUS, scaled, real(depth - 1));
      case 3 -> Term.of(any(List.of(Form.MIN, Form.MAX)), scaled, real(depth - 1));
      case 4 -> Term.of(Form.IF, condition(depth - 1), scaled, real(depth - 1));
      case 5 -> Term.of(Form.TIMES, real(depth - 1), whole(0));
      case 6 -> index(whole(0), () -> real(0));
      case 7 -> Term.of(Form.REMAINDER, scaled, Term.constant(any(List.of(0.5, -0.3, 2.0))));
      default -> {
        Term divisor = random.nextBoolean() ? whole(0) : real(0);
        yield guarded(
            Term.of(Form.EQUAL, divisor, Term.constant(0)), Term.of(Form.DIVIDE, scaled, divisor));
      }
    };
  }

  private Term wide(Term factor, int depth) {
    Term scaled = Term.of(Form.TIMES, factor, whole(Math.min(depth - 1, 1)));
    return switch (depth <= 0 ? 0 : random.nextInt(linear ? 5 : 7)) {
      case 0 -> large.isEmpty() || random.nextBoolean() ? scaled : any(large);
      case 1, 2 -> Term.of(Form.PLUS, scaled, wide(factor, depth - 1), whole(0));
      case 3 -> Term.of(any(List.of(Form.MIN, Form.MAX)), scaled, wide(factor, depth - 1));
      case 4 -> Term.of(Form.IF, condition(depth - 1), scaled, wide(factor, depth - 1));
      case 5 -> division(wide(factor, depth - 1), whole(0));
      default ->
          Term.of(
              Form.TIMES,
              Term.of(Form.PLUS, whole(0), Term.constant(46_340)),
              Term.of(Form.PLUS, whole(0), Term.constant(46_341)));
    };
  }

  /** Draws numbers of one sort, so that they are worth comparing. */
  private Supplier<Term> numbers(int depth) {
    Term factor = Term.constant(LARGE[random.nextInt(LARGE.length)]);
    return switch (random.nextInt(8)) {
      case 0, 1 -> () -> real(depth);
      case 2 -> linear ? () -> whole(depth) : () -> wide(factor, depth);
      default -> () -> whole(depth);
    };
  }

  /** A number of any sort. */
  public Term number(int depth) {
    return Term.of(Form.PLUS, several(random.nextInt(1, 4), numbers(depth)));
  }

  /** A truth value. */
  public Term condition(int depth) {
    Supplier<Term> part = () -> condition(depth - 1);
    Supplier<Term> number = numbers(depth - random.nextInt(2));
    return switch (random.nextInt(depth <= 0 ? 4 : linear ? 8 : 10)) {
      case 0, 1 -> Term.of(Form.AT_MOST, number.get(), number.get());
      case 2 -> Term.of(Form.LESS, number.get(), number.get());
      case 3 -> Term.of(Form.EQUAL, number.get(), number.get());
      case 4 -> Term.of(Form.NOT, part.get());
      case 5 -> Term.of(Form.AND, part.get(), part.get());
      case 6 -> Term.of(Form.OR, several(random.nextInt(2, 4), part));
      case 7 -> Term.of(Form.IF, part.get(), part.get(), part.get());
      default -> global();
    };
  }

  /** A global constraint, mostly over plain variables. */
  public Term global() {
    int n = random.nextInt(10) == 0 ? 1 : random.nextInt(2, 5);
    int[] next = {random.nextInt(decisions.size())};
    Supplier<Term> free =
        () ->
            random.nextInt(4) > 0
                ? decisions.get(next[0]++ % decisions.size())
                : whole(random.nextInt(2));
    Supplier<Term> datum = () -> random.nextInt(5) > 0 ? between(0, 3) : whole(0);
    List<Term> parts = new ArrayList<>(several(n, free));
    switch (random.nextInt(6)) {
      case 0 -> {
        return Term.of(Form.ALL_DIFFERENT, parts);
      }
      case 1 -> {
        return Term.of(Form.CIRCUIT, parts);
      }
      case 2 -> {
        parts.addAll(several(n, free));
        return Term.of(Form.LEX, parts);
      }
      case 3 -> {
        List<List<Integer>> rows =
            Stream.generate(() -> random.ints(n, -1, 3).boxed().toList())
                .limit(random.nextInt(8 * n))
                .toList();
        return new Term(Form.TABLE, parts, Ratio.ZERO, rows);
      }
      case 4 -> {
        parts.addAll(several(2 * n, datum));
        parts.add(Term.of(Form.PLUS, datum.get(), between(0, 2)));
        return Term.of(Form.CUMULATIVE, parts);
      }
      default -> {
        parts.addAll(several(n, datum));
        parts.addAll(
            several(random.nextInt(1, 4), () -> Term.of(Form.PLUS, datum.get(), between(0, 3))));
        return new Term(Form.BIN_PACKING, parts, Ratio.of(n), List.of());
      }
    }
  }
}
