package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a {@code boolean} method whose probability of being true is constrained. Give either {@link
 * #p} or {@link #bound}.
 *
 * <p>Parameters marked {@link Over} or {@link In} give one separate constraint for each
 * combination. For a joint constraint, write the loop inside one method.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Chance {
  /** The probability to compare with, from 0 to 1. */
  double p() default Double.NaN;

  /**
   * Takes the probability from the model: the name of a field, or of a method with no parameters or
   * with the same ones. The method may read decisions that are the same in every scenario.
   */
  String bound() default "";

  /** How the method's probability must compare with the bound. */
  Comparison op() default Comparison.AT_LEAST;
}
