package dev.recourse.runtime.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WorkerTest {
  private static final class Constants {
    static final int ANSWER = Worker.start(() -> 42).await(Deadline.after(Duration.ZERO));
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void runsALambdaOfAClassThatIsBeingInitialized() {
    assertThat(Constants.ANSWER).isEqualTo(42);
  }
}
