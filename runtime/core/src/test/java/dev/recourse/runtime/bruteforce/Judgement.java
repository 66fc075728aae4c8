package dev.recourse.runtime.bruteforce;

import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A measure, worked out exactly from its definition.
 *
 * @param parameter lambda, or the tail
 */
public record Judgement(Type type, double parameter, double weight) {
  public enum Type {
    EXPECTED,
    PROBABILITY,
    DOWNSIDE,
    UPSIDE,
    SPREAD,
    WORST_CASE,
    MEAN_DEVIATION,
    CVAR,
    /** The middle of the range, made worse by its distance from the mean. */
    CUSTOM
  }

  Judgement(Type type) {
    this(type, 0, 0);
  }

  /** The measure of some values, where the high end is the bad one if {@code minimise}. */
  Ratio of(List<Ratio> values, List<Ratio> probabilities, boolean minimise) {
    Ratio mean = mean(values, probabilities);
    Ratio min = Collections.min(values);
    Ratio max = Collections.max(values);
    UnaryOperator<Ratio> worse = amount -> minimise ? amount : amount.negated();
    return switch (type) {
      case EXPECTED, PROBABILITY -> mean;
      case DOWNSIDE -> min;
      case UPSIDE -> max;
      case SPREAD -> max.minus(min);
      case WORST_CASE -> minimise ? max : min;
      case MEAN_DEVIATION -> {
        List<Ratio> distances = values.stream().map(it -> it.minus(mean).abs()).toList();
        yield mean.plus(worse.apply(Ratio.of(parameter).times(mean(distances, probabilities))));
      }
      case CVAR -> {
        Ratio tail = worse.apply(upperTail(values.stream().map(worse).toList(), probabilities));
        yield mean.plus(Ratio.of(weight).times(tail.minus(mean)));
      }
      case CUSTOM -> {
        Ratio middle = min.plus(max).over(Ratio.of(2));
        yield middle.plus(worse.apply(mean.minus(middle).abs()));
      }
    };
  }

  private Ratio upperTail(List<Ratio> values, List<Ratio> probabilities) {
    List<Integer> worstFirst = new ArrayList<>(IntStream.range(0, values.size()).boxed().toList());
    worstFirst.sort(Comparator.<Integer, Ratio>comparing(values::get).reversed());
    Ratio tail = Ratio.of(parameter);
    Ratio left = tail;
    Ratio total = Ratio.ZERO;
    for (int i : worstFirst) {
      Ratio taken = Collections.min(List.of(left, probabilities.get(i)));
      total = total.plus(taken.times(values.get(i)));
      left = left.minus(taken);
    }
    return total.over(tail);
  }

  private static Ratio mean(List<Ratio> values, List<Ratio> probabilities) {
    Ratio total = Ratio.ZERO;
    for (int i = 0; i < values.size(); i++) {
      total = total.plus(values.get(i).times(probabilities.get(i)));
    }
    return total;
  }

  /** The same measure as a user would name it. */
  Measure measure() {
    return switch (type) {
      case EXPECTED -> Measure.expected();
      case PROBABILITY -> Measure.probability();
      case DOWNSIDE -> Measure.downside();
      case UPSIDE -> Measure.upside();
      case SPREAD -> Measure.spread();
      case WORST_CASE -> Measure.worstCase();
      case MEAN_DEVIATION -> Measure.meanDeviation(parameter);
      case CVAR -> Measure.cvar(parameter, weight);
      case CUSTOM ->
          (outcome, direction) -> {
            double middle = (outcome.min() + outcome.max()) / 2;
            double distance = Math.abs(outcome.mean() - middle);
            return direction == Direction.MINIMIZE ? middle + distance : middle - distance;
          };
    };
  }
}
