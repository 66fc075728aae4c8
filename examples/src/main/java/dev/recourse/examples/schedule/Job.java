package dev.recourse.examples.schedule;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Stochastic;
import dev.recourse.runtime.Distribution;

/** A job that is booked for an hour, and may then take longer than planned. */
public final class Job {
  final String name;
  final int release;
  final int due;
  final int plannedHours;
  final Distribution<Integer> overruns;

  @Decision(stage = 1, min = 0, max = 20)
  public int start;

  @Stochastic(from = "overruns")
  public int overrun;

  Job(String name, int release, int due, int plannedHours, Distribution<Integer> overruns) {
    this.name = name;
    this.release = release;
    this.due = due;
    this.plannedHours = plannedHours;
    this.overruns = overruns;
  }

  @Constraint
  boolean released() {
    return start >= release;
  }

  int hours() {
    return plannedHours + overrun;
  }

  int lateness() {
    return Math.max(0, start + hours() - due);
  }
}
