package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Measures a numeric method by its mean, made worse by {@link #lambda} times its mean absolute
 * deviation, E|X - E X|.
 *
 * <p>A measure needs a role: {@link Minimize}, {@link Maximize}, {@link AtLeast} or {@link AtMost}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface MeanDeviation {
  /**
   * The price of deviation: 0 or more, in either direction. Above 0.5 it can pay to do worse in
   * good scenarios, only to bring them nearer to the mean.
   */
  double lambda();
}
