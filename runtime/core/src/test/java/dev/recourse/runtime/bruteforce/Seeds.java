package dev.recourse.runtime.bruteforce;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The seeds of a randomised test. {@code -Drecourse.seeds=N} runs N of them instead of the usual
 * number, and {@code -Drecourse.firstSeed=S} starts at S.
 */
public final class Seeds {
  private static final int MOST_REPORTED = 10;

  /** A check of one seed. */
  public interface Check {
    void run(long seed) throws Exception;
  }

  private Seeds() {}

  /** Runs the check on each seed, and fails with the first few seeds that it fails on. */
  public static void forEach(int usual, Check check) {
    long first = Long.getLong("recourse.firstSeed", 0);
    long end = first + Long.getLong("recourse.seeds", usual);
    Map<Long, Throwable> failures = new LinkedHashMap<>();
    for (long seed = first; seed < end && failures.size() < MOST_REPORTED; seed++) {
      try {
        check.run(seed);
      } catch (Exception | AssertionError e) {
        failures.put(seed, e);
      }
    }
    if (!failures.isEmpty()) {
      AssertionError error = new AssertionError("These seeds fail: " + failures.keySet());
      failures.forEach((seed, e) -> error.addSuppressed(new AssertionError("seed " + seed, e)));
      throw error;
    }
  }
}
