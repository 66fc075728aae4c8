package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the objective, to be made as large as possible. The method takes no parameters, and also
 * carries one measure, such as {@link Expected}, for which worse means lower.
 *
 * <p>A model has at most one objective. With none, any feasible policy is a solution.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Maximize {}
