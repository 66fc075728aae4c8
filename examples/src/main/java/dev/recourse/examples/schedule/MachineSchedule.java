package dev.recourse.examples.schedule;

import static dev.recourse.runtime.Constraints.noOverlap;

import dev.recourse.annotations.Chance;
import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import java.util.List;

/**
 * Book jobs on one machine. Slack between them makes jobs late, but too little makes them clash.
 */
@StochasticModel
public final class MachineSchedule {
  final double reliability;

  final List<Job> jobs =
      List.of(
          new Job("gears", 0, 6, 3, hoursOver(.7, .25, .05)),
          new Job("shafts", 0, 9, 4, hoursOver(.5, .3, .2)),
          new Job("flanges", 2, 7, 2, hoursOver(.9, .06, .04)),
          new Job("housings", 4, 14, 4, hoursOver(.6, .3, .1)));

  public MachineSchedule(double reliability) {
    this.reliability = reliability;
  }

  public static Problem<MachineSchedule> problem(double reliability) {
    return MachineScheduleModel.of(() -> new MachineSchedule(reliability));
  }

  private static Distribution<Integer> hoursOver(double none, double one, double two) {
    return Distribution.of(new int[] {0, 1, 2}, new double[] {none, one, two});
  }

  private boolean fits(boolean asPlanned) {
    int[] starts = new int[jobs.size()];
    int[] hours = new int[jobs.size()];
    for (int j = 0; j < jobs.size(); j++) {
      Job job = jobs.get(j);
      starts[j] = job.start;
      hours[j] = asPlanned ? job.plannedHours : job.hours();
    }
    return noOverlap(starts, hours);
  }

  @Constraint
  boolean fitsAsPlanned() {
    return fits(/* asPlanned= */ true);
  }

  /**
   * A joint chance constraint: the probability is that of the whole day passing without a clash.
   */
  @Chance(bound = "reliability")
  public boolean noClash() {
    return fits(/* asPlanned= */ false);
  }

  @Minimize
  @Expected
  public int lateness() {
    return jobs.stream().mapToInt(Job::lateness).sum();
  }
}
