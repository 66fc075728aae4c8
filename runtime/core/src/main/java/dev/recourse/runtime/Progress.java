package dev.recourse.runtime;

import java.time.Duration;
import java.util.OptionalDouble;

/**
 * Where a solve or a study stands.
 *
 * @param phase what it is doing, in a few words that may change between releases
 * @param best the objective of the best policy so far
 * @param bound a value that no policy's objective can beat
 */
public record Progress(String phase, OptionalDouble best, OptionalDouble bound, Duration elapsed) {}
