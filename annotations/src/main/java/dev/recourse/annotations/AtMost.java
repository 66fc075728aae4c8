package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Constrains a measure of the method's value, such as {@link Expected} or {@link CVaR}, for which
 * worse means higher. Give either {@link #value} or {@link #bound}.
 *
 * <p>Parameters marked {@link Over} or {@link In} give one constraint for each combination.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface AtMost {
  /** The greatest value that the measure may take. */
  double value() default Double.NaN;

  /**
   * Takes the bound from the model: the name of a field, or of a method with no parameters or with
   * the same ones.
   */
  String bound() default "";
}
