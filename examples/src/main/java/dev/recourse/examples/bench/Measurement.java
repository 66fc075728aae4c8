package dev.recourse.examples.bench;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How an entrant did.
 *
 * @param coldSeconds the first run in a new JVM
 * @param warmSeconds the median of the later runs, or the first if there were none
 * @param megabytes the peak memory of the process during the first run
 */
record Measurement(Result result, double coldSeconds, double warmSeconds, double megabytes) {
  /** Solvers print to the same stream, so the line that counts is marked. */
  private static final String MARK = "measured";

  String line() {
    return Stream.of(
            MARK, result.lo(), result.hi(), result.proven(), coldSeconds, warmSeconds, megabytes)
        .map(String::valueOf)
        .collect(Collectors.joining(" "));
  }

  static Optional<Measurement> parse(String line) {
    String[] words = line.split(" ", -1);
    if (!words[0].equals(MARK)) {
      return Optional.empty();
    }
    IntToDoubleFunction number = i -> Double.parseDouble(words[i]);
    Result result =
        Result.between(
            number.applyAsDouble(1), number.applyAsDouble(2), Boolean.parseBoolean(words[3]));
    return Optional.of(
        new Measurement(
            result, number.applyAsDouble(4), number.applyAsDouble(5), number.applyAsDouble(6)));
  }
}
