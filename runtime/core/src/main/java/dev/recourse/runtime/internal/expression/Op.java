package dev.recourse.runtime.internal.expression;

/** What a node computes. Every operation is total: what would throw in Java gives 0. */
public enum Op {
  CONSTANT,
  /** A value to choose, by its index. */
  DECISION,
  /** A value that is given, by its index. */
  RANDOM,
  /** A constant plus a weighted sum of nodes that are no sums themselves. */
  SUM,
  PRODUCT,
  /** Real division. */
  DIVIDE,
  /** Integer division, toward zero. */
  QUOTIENT,
  /** Java's {@code %}, on integers and on reals. */
  REMAINDER,
  FLOOR_DIV,
  FLOOR_MOD,
  MIN,
  MAX,
  /** Whether the argument is at most 0. */
  NON_POSITIVE,
  /** Whether the argument is 0. */
  ZERO,
  NOT,
  AND,
  OR,
  /** Condition, value if true, value if false. */
  CHOOSE,
  /** An index, and then the items that it chooses from. */
  ELEMENT,
  /** Whether a {@link Global} constraint holds. */
  GLOBAL,
  /** An {@link Observation} of arguments that read no decision. */
  OBSERVED,
  /** Whether an {@link Observation} throws. */
  FAILS
}
