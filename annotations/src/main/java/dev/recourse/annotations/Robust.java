package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a {@link Decision} take the same value in every scenario, or values that are close
 * together. On an array it applies to each element separately.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Robust {
  /** How far apart the values in any two scenarios may be. */
  double within() default 0;
}
