package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an {@code int} parameter of a constraint range over {@code 0..n-1}, where {@code n} is the
 * value of an {@code int} member or the size of an array or list.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Over {
  /** The name of a field, or of a method with no parameters. */
  String value();
}
