package dev.recourse.runtime.spi;

import org.jspecify.annotations.Nullable;

/**
 * A Java value that may depend on variables. It knows its Java type, and its operations have Java's
 * meaning. An operand is a term or a plain value.
 */
public interface Term {
  Term plus(Object other);

  Term minus(Object other);

  Term times(Object other);

  Term dividedBy(Object other);

  Term remainder(Object other);

  Term floorDiv(Object other);

  Term floorMod(Object other);

  Term min(Object other);

  Term max(Object other);

  Term negate();

  Term abs();

  Term lessThan(Object other);

  Term atMost(Object other);

  Term greaterThan(Object other);

  Term atLeast(Object other);

  Term equalTo(@Nullable Object other);

  Term not();

  /** Java's {@code &}: both operands have been evaluated. */
  Term and(Object other);

  /** Java's {@code |}: both operands have been evaluated. */
  Term or(Object other);

  /** Unboxes or casts to a primitive type. */
  Term to(Class<?> primitive);

  /** Gives integer arithmetic its source text, for the error in case it could overflow. */
  Term named(String source);

  /** The plain value of a term that turned out to depend on no variable. */
  @Nullable Object value();
}
