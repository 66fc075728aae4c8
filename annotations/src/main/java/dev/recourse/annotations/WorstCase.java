package dev.recourse.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Measures a numeric method by its bad end: the greatest value in any scenario under {@link
 * Minimize} or {@link AtMost}, and the least under {@link Maximize} or {@link AtLeast}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface WorstCase {}
