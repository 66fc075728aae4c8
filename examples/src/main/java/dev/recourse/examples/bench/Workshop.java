package dev.recourse.examples.bench;

import static dev.recourse.runtime.Constraints.cumulative;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Minimize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import java.util.Arrays;
import java.util.Random;

/**
 * Hire a crew, learn how long the day's jobs take, and then schedule them. Each job needs some of
 * the crew, and some wait for others. The data is made up.
 */
@StochasticModel
final class Workshop {
  static final int[] WORKERS = {2, 3, 1, 2, 4, 1, 3, 2};

  /** The job that each one waits for, or -1. */
  static final int[] AFTER = {-1, -1, 0, -1, 1, -1, 3, 5};

  static final int LEAST_CREW = 4;
  static final int MOST_CREW = 9;
  static final int HORIZON = 60;
  static final int WAGE = 7;
  static final int HOURLY_COST = 3;

  /** By kind of day, the hours of each job. The days are equally likely. */
  final int[][] hours;

  @Decision(stage = 1, min = LEAST_CREW, max = MOST_CREW)
  int crew;

  @Stochastic(from = "days")
  int day;

  @Decision(stage = Stage.LAST, min = 0, max = HORIZON)
  int[] start = new int[WORKERS.length];

  Workshop(int days) {
    Random random = new Random(1);
    hours = new int[days][WORKERS.length];
    for (int[] row : hours) {
      Arrays.setAll(row, job -> 2 + random.nextInt(6));
    }
  }

  static Problem<Workshop> problem(int days) {
    return WorkshopModel.of(() -> new Workshop(days));
  }

  Distribution<Integer> days() {
    return Distribution.uniform(0, hours.length - 1);
  }

  int end(int job) {
    return start[job] + hours[day][job];
  }

  @Constraint
  boolean staffed() {
    return cumulative(start, hours[day], WORKERS, crew);
  }

  @Constraint
  boolean inOrder(@Over("start") int job) {
    return AFTER[job] < 0 || end(AFTER[job]) <= start[job];
  }

  @Minimize
  @Expected
  int cost() {
    int finish = 0;
    for (int job = 0; job < start.length; job++) {
      finish = Math.max(finish, end(job));
    }
    return WAGE * crew + HOURLY_COST * finish;
  }
}
