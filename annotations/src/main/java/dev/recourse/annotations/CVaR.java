package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Measures a numeric method by its conditional value at risk: {@code (1 - weight)} times the mean,
 * plus {@code weight} times the mean of the worst {@code tail} share of outcomes.
 *
 * <p>A measure needs a role: {@link Minimize}, {@link Maximize}, {@link AtLeast} or {@link AtMost}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface CVaR {
  /** The share of outcomes that count as the worst: above 0 and at most 1, such as 0.05. */
  double tail();

  /** The weight of the tail against the mean, from 0 to 1. */
  double weight() default 1;
}
