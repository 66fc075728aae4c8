package dev.recourse.examples.schedule;

import static dev.recourse.junit.RecourseAssertions.assertOptimal;
import static dev.recourse.junit.RecourseAssertions.assertProbabilityAtLeast;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recourse.examples.Run;
import dev.recourse.runtime.Solution;
import java.time.Duration;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MachineScheduleTest {
  private static final int STARTS = 21;
  private static final int OVERRUNS = 3;

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.6, 0.85, 1})
  void agreesWithTryingEverySchedule(double reliability) {
    Solution<MachineSchedule> plan =
        MachineSchedule.problem(reliability).timeLimit(Duration.ofMinutes(10)).solve();
    assertOptimal(plan, leastLateness(new MachineSchedule(reliability), 0), 1e-9);
    assertProbabilityAtLeast(plan, MachineSchedule::noClash, reliability);
  }

  @Test
  void drawsTheDay() {
    assertThat(Run.of("schedule").out()).containsPattern("shafts +\\| *####\\R");
  }

  /** Over every start of the jobs from {@code next} on. */
  private static double leastLateness(MachineSchedule day, int next) {
    if (next == day.jobs.size()) {
      boolean allowed =
          day.fitsAsPlanned()
              && mean(day, 0, each -> each.noClash() ? 1 : 0) >= day.reliability - 1e-12;
      return allowed ? mean(day, 0, MachineSchedule::lateness) : Double.POSITIVE_INFINITY;
    }
    double least = Double.POSITIVE_INFINITY;
    Job job = day.jobs.get(next);
    for (job.start = job.release; job.start < STARTS; job.start++) {
      least = Math.min(least, leastLateness(day, next + 1));
    }
    return least;
  }

  /** Over every overrun of the jobs from {@code next} on. */
  private static double mean(
      MachineSchedule day, int next, ToIntFunction<MachineSchedule> quantity) {
    if (next == day.jobs.size()) {
      return quantity.applyAsInt(day);
    }
    double mean = 0;
    Job job = day.jobs.get(next);
    for (job.overrun = 0; job.overrun < OVERRUNS; job.overrun++) {
      mean += job.overruns.probability(job.overrun) * mean(day, next + 1, quantity);
    }
    return mean;
  }
}
