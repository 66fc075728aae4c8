package dev.recourse.runtime;

/** Which way a quantity is better. */
public enum Direction {
  /** Less is better, as under {@code @Minimize} and {@code @AtMost}. */
  MINIMIZE,
  /** More is better, as under {@code @Maximize} and {@code @AtLeast}. */
  MAXIMIZE
}
