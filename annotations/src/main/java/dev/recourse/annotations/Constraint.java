package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a {@code boolean} method that must be true in every scenario of positive probability.
 *
 * <p>Parameters marked {@link Over} or {@link In}, and enum parameters, give one constraint for
 * each combination of their values.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Constraint {}
