package dev.recourse.annotations;

/** How the probability of a {@link Chance} constraint must compare with its bound. */
public enum Comparison {
  /** The probability is the bound or more. */
  AT_LEAST,
  /** The probability is the bound or less. */
  AT_MOST,
  /** The probability is strictly above the bound. */
  MORE_THAN,
  /** The probability is strictly below the bound. */
  LESS_THAN,
  /** The probability is exactly the bound. */
  EQUAL,
  /** The probability is anything but the bound. */
  NOT_EQUAL
}
