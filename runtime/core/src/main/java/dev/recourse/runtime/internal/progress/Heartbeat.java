package dev.recourse.runtime.internal.progress;

import dev.recourse.runtime.Progress;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Repeats the latest progress with a fresh time, so that a long search is never silent. */
public final class Heartbeat implements Consumer<Progress>, AutoCloseable {
  /** The phase of the last report of a solve or a study. */
  public static final String DONE = "done";

  private static final long PERIOD_MILLIS = 500;

  private final Consumer<? super Progress> listener;
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "recourse-progress");
            thread.setDaemon(true);
            return thread;
          });
  private @Nullable Progress latest;
  private long latestNanos;
  private Duration reported = Duration.ZERO;

  /** Passes progress on to a listener, one call at a time, until it is closed. */
  public Heartbeat(Consumer<? super Progress> listener) {
    this.listener = listener;
    var unused =
        clock.scheduleWithFixedDelay(
            this::beat, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public synchronized void accept(Progress progress) {
    latest = progress;
    latestNanos = System.nanoTime();
    pass(progress, progress.elapsed());
  }

  private synchronized void beat() {
    if (latest != null && !latest.phase().equals(DONE)) {
      pass(latest, latest.elapsed().plusNanos(System.nanoTime() - latestNanos));
    }
  }

  /** A report may have waited for a beat, and time must not seem to run backwards. */
  private void pass(Progress progress, Duration elapsed) {
    reported = elapsed.compareTo(reported) > 0 ? elapsed : reported;
    listener.accept(new Progress(progress.phase(), progress.best(), progress.bound(), reported));
  }

  @Override
  public synchronized void close() {
    latest = null;
    clock.shutdown();
  }
}
