package dev.recourse.examples.bench;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One problem of the benchmark.
 *
 * @param known what is known of its optimum from elsewhere
 * @param entrants the one that is judged, and then those that it is compared with
 */
record Case(String name, Result known, int heapMegabytes, Target target, List<Entrant> entrants) {
  /** One way to solve it, which is given a time limit. */
  record Entrant(String name, Duration limit, Function<Duration, Result> run) {}

  /** Whether every answer can be right together with every other, and with the known one. */
  boolean agrees(List<Measurement> measurements) {
    List<Result> results =
        Stream.concat(Stream.of(known), measurements.stream().map(Measurement::result)).toList();
    return results.stream().allMatch(result -> results.stream().allMatch(result::agreesWith));
  }
}
