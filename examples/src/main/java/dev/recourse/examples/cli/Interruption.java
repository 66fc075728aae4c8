package dev.recourse.examples.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Turns Ctrl-C into an interrupt, which ends a solve with the best policy so far. */
public final class Interruption {
  private static final int GRACE_SECONDS = 20;

  private Interruption() {}

  /** Runs a command. On Ctrl-C, interrupts it and holds the JVM until it has printed its result. */
  public static int onCtrlC(IntSupplier command) {
    Thread runner = Thread.currentThread();
    CountDownLatch finished = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> interrupt(runner, finished)));
    try {
      return command.getAsInt();
    } finally {
      finished.countDown();
    }
  }

  private static void interrupt(Thread runner, CountDownLatch finished) {
    if (finished.getCount() == 0) {
      return;
    }
    runner.interrupt();
    try {
      if (!finished.await(GRACE_SECONDS, TimeUnit.SECONDS)) {
        System.err.println("Stopped before there was a result to print.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
