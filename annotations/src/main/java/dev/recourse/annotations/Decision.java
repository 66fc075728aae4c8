package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field whose value the solver chooses: an {@code int}, {@code long}, {@code double},
 * {@code boolean} or enum, or an array of them of any depth. A {@code double} is continuous.
 *
 * <p>A decision of stage <i>t</i> may depend on what the stages before <i>t</i> revealed, and on
 * nothing else. Either {@link #stage} or {@link #stageFrom} is required.
 *
 * <p>Bounds that depend on data are written as ordinary {@link Constraint}s, and are inferred from
 * them. An integer that stays unbounded is an error.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Decision {
  /**
   * The stage in which it is decided: 1, 2, and so on, {@link Stage#EACH} or {@link Stage#LAST}.
   */
  int stage() default 0;

  /** With {@link Stage#EACH}, the stage of element 0. */
  int firstStage() default 1;

  /**
   * With {@link Stage#EACH}, which dimension of the array is time, counting from 0. An array of
   * several dimensions must state it.
   */
  int timeIndex() default 0;

  /**
   * Takes the stage from data, in place of {@link #stage}: the name of an {@code int} field, or of
   * a method that takes the element's indices.
   */
  String stageFrom() default "";

  /** The least value allowed; none by default. */
  double min() default Double.NEGATIVE_INFINITY;

  /** The greatest value allowed; none by default. */
  double max() default Double.POSITIVE_INFINITY;
}
