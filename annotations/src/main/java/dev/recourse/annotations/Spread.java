package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Measures a numeric method by the difference between its greatest and least values in any
 * scenario.
 *
 * <p>A measure needs a role: {@link Minimize}, {@link Maximize}, {@link AtLeast} or {@link AtMost}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Spread {}
