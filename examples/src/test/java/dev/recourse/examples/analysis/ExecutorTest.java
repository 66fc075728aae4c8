package dev.recourse.examples.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recourse.examples.inventory.Inventory;
import dev.recourse.examples.inventory.InventoryModel;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Reduction;
import dev.recourse.runtime.analysis.Frontier;
import dev.recourse.runtime.analysis.OutOfSample;
import dev.recourse.runtime.analysis.ReductionStudy;
import dev.recourse.runtime.analysis.ValueOfInformation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ExecutorTest {
  /**
   * One thread behind a short queue. It copies tasks and results as a network would, and loses
   * some.
   */
  private static final class Remote extends ThreadPoolExecutor {
    final AtomicInteger started = new AtomicInteger();
    volatile IntPredicate loses = count -> false;

    Remote() {
      super(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(3));
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
      Callable<T> sent = copy(task);
      return super.submit(
          () -> {
            if (loses.test(started.incrementAndGet())) {
              throw new IOException("The machine is gone.");
            }
            return copy(sent.call());
          });
    }

    @SuppressWarnings("unchecked")
    private static <T> T copy(T value) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(value);
        out.flush();
        assertThat(bytes.size()).isLessThan(10_000);
        return (T)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (ClassNotFoundException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** No other thread may run the supplier until this class is initialised. */
  private static final class Constants {
    static final ValueOfInformation VALUE =
        ValueOfInformation.of(InventoryModel.of(() -> new Inventory(1)));
  }

  private final Remote remote = new Remote();

  @AfterEach
  void stop() {
    remote.shutdownNow();
  }

  private static List<Function<Problem<Inventory>, Object>> analyses() {
    return List.of(
        ValueOfInformation::of,
        problem -> Frontier.overLambda(problem, 0, 0.5),
        problem -> ReductionStudy.of(problem, 2, 3),
        problem -> OutOfSample.of(problem, Map.of("order[0]", 30), Reduction.branching(3), 6));
  }

  @Test
  void resultsAreThoseOfAllCoresThoughTasksAreLost() {
    Problem<Inventory> problem =
        Inventory.problem(2).reduce(Reduction.top(14)).onProgress(progress -> {});
    remote.loses = count -> count % 4 == 1;

    for (Function<Problem<Inventory>, Object> analysis : analyses()) {
      int before = remote.started.get();
      assertThat(analysis.apply(problem.executor(remote)).toString())
          .isEqualTo(analysis.apply(problem).toString());
      assertThat(remote.started.get()).isGreaterThan(before);
    }
    assertThat(remote.isShutdown()).isFalse();
  }

  @Test
  void givesUpOnAnExecutorThatLosesEverything() {
    remote.loses = count -> true;

    assertThatThrownBy(() -> ValueOfInformation.of(Inventory.problem(1).executor(remote)))
        .hasMessageContaining("failed 5 times")
        .hasRootCauseMessage("The machine is gone.");
  }

  @Test
  void namesWhatCannotBeSent() {
    Optional<Integer> periods = Optional.of(1);
    Problem<Inventory> problem = InventoryModel.of(() -> new Inventory(periods.orElseThrow()));

    assertThat(ValueOfInformation.of(problem).proven()).isTrue();
    assertThatThrownBy(() -> ValueOfInformation.of(problem.executor(remote)))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("java.util.Optional is not serialisable");
  }

  @Test
  void aFaultOfTheModelIsNotTriedAgain() {
    assertThatThrownBy(
            () ->
                Frontier.overLambda(
                    Inventory.problem(2).engine(Engine.EXPANDED).sizeLimit(1).executor(remote), 1))
        .isInstanceOf(ModelException.class);
    assertThat(remote.started).hasValue(1);
  }

  @Test
  void worksInAStaticInitializer() {
    assertThat(Constants.VALUE.stochastic()).isEqualTo(56);
  }

  @Test
  void reportsProgress() {
    List<String> phases = new CopyOnWriteArrayList<>();
    ValueOfInformation.of(
        Inventory.problem(2).onProgress(progress -> phases.add(progress.phase())));

    assertThat(phases).contains("wait and see: 4 of 4").endsWith("done").containsOnlyOnce("done");
  }

  @Test
  void anInterruptEndsAnAnalysisAndStaysSet() {
    Thread caller = Thread.currentThread();
    Problem<Inventory> endless =
        Inventory.problem(8)
            .onProgress(
                progress -> {
                  if (progress.phase().startsWith("the stochastic solution: 0")) {
                    caller.interrupt();
                  }
                });

    ValueOfInformation value = ValueOfInformation.of(endless);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(value.proven()).isFalse();
    assertThat(value.evpi()).isNaN();
  }

  @Test
  void withNoTimeNothingIsClaimed() {
    for (Function<Problem<Inventory>, Object> analysis : analyses()) {
      assertThat(analysis.apply(Inventory.problem(2).timeLimit(Duration.ZERO)).toString())
          .contains("stopped")
          .doesNotContain("OPTIMAL");
    }
  }
}
