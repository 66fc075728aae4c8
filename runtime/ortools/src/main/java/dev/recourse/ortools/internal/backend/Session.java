package dev.recourse.ortools.internal.backend;

import dev.recourse.ortools.internal.linear.LinearProgram;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One run of a native solver. It prints nothing, and frees its memory before it returns. */
interface Session {
  Answer run(LinearProgram program, double @Nullable [] start, long seed, Duration allowed);

  /** Asks the run to end soon. Any thread may call this, at any time and more than once. */
  void stop();

  /** What the run has found so far: a new object whenever that has changed. Any thread may ask. */
  default Answer progress() {
    return Answer.NOTHING;
  }
}
