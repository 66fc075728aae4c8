package dev.recourse.runtime.internal.progress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.runtime.Progress;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private static Progress at(long millis, String phase, double best, double bound) {
    return new Progress(
        phase, OptionalDouble.of(best), OptionalDouble.of(bound), Duration.ofMillis(millis));
  }

  private static String shown(boolean terminal, Progress... reports) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    List.of(reports).forEach(new ConsoleListener(new PrintStream(bytes, false, UTF_8), terminal));
    return bytes.toString(UTF_8);
  }

  @Test
  void plainLinesAreFewAndEndWithTheResult() {
    String text =
        shown(
            false,
            new Progress("building", OptionalDouble.empty(), OptionalDouble.empty(), Duration.ZERO),
            at(200, "searching", 500, 100),
            at(1000, "searching", 400, 100),
            at(5000, "searching", 400, 100),
            at(11_000, "searching", 400, 100),
            at(11_100, "done", 351.60892, 351.60892));
    assertThat(text.lines())
        .containsExactly(
            "  0.0 s  building",
            "  1.0 s  best 400  bound 100  gap 75.00%  searching",
            " 11.0 s  best 400  bound 100  gap 75.00%  searching",
            " 11.1 s  best 351.60892  bound 351.60892  gap 0.00%  done");
  }

  @Test
  void aTerminalGetsOneLineThatFitsAndIsClearedAtTheEnd() {
    String text = shown(true, at(0, "searching ".repeat(20), -100, -200), at(900, "done", 0, 0));
    assertThat(text)
        .startsWith("\r[======      ]")
        .doesNotContain("\n")
        .endsWith(" ".repeat(79) + "\r");
    assertThat(text.lines()).allMatch(line -> line.length() < 80);
  }

  @Test
  void aSilentSearchIsRepeatedWithALaterTime() throws InterruptedException {
    BlockingQueue<Progress> reports = new LinkedBlockingQueue<>();
    try (Heartbeat heartbeat = new Heartbeat(reports::add)) {
      heartbeat.accept(at(10, "searching", 2, 1));
      assertThat(reports.take()).isEqualTo(at(10, "searching", 2, 1));
      Progress repeated = reports.poll(1, TimeUnit.MINUTES);
      assertThat(repeated.best()).hasValue(2);
      assertThat(repeated.elapsed()).isGreaterThan(Duration.ofMillis(10));
    }
  }
}
