package dev.recourse.runtime.bruteforce;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** An exact fraction in lowest terms. */
public record Ratio(BigInteger top, BigInteger bottom) implements Comparable<Ratio> {
  public static final Ratio ZERO = of(0);
  public static final Ratio ONE = of(1);

  public Ratio {
    if (bottom.signum() == 0) {
      throw new ArithmeticException("/ by zero");
    }
    if (!bottom.equals(BigInteger.ONE)) {
      BigInteger common = top.gcd(bottom).multiply(BigInteger.valueOf(bottom.signum()));
      top = top.divide(common);
      bottom = bottom.divide(common);
    }
  }

  /** The decimal that is written for a double. */
  public static Ratio of(double written) {
    BigDecimal decimal = BigDecimal.valueOf(written);
    decimal = decimal.setScale(Math.max(0, decimal.scale()));
    return new Ratio(decimal.unscaledValue(), BigInteger.TEN.pow(decimal.scale()));
  }

  static Ratio of(boolean truth) {
    return truth ? ONE : ZERO;
  }

  Ratio plus(Ratio other) {
    return new Ratio(
        top.multiply(other.bottom).add(other.top.multiply(bottom)), bottom.multiply(other.bottom));
  }

  Ratio minus(Ratio other) {
    return plus(other.negated());
  }

  Ratio times(Ratio other) {
    return new Ratio(top.multiply(other.top), bottom.multiply(other.bottom));
  }

  Ratio over(Ratio other) {
    return new Ratio(top.multiply(other.bottom), bottom.multiply(other.top));
  }

  Ratio negated() {
    return new Ratio(top.negate(), bottom);
  }

  Ratio abs() {
    return new Ratio(top.abs(), bottom);
  }

  Ratio truncated() {
    return new Ratio(top.divide(bottom), BigInteger.ONE);
  }

  Ratio floor() {
    return new Ratio(top.subtract(top.mod(bottom)), bottom);
  }

  public boolean isZero() {
    return top.signum() == 0;
  }

  long toLong() {
    return top.divide(bottom).longValueExact();
  }

  public double toDouble() {
    return bottom.equals(BigInteger.ONE)
        ? top.doubleValue()
        : new BigDecimal(top).divide(new BigDecimal(bottom), MathContext.DECIMAL128).doubleValue();
  }

  @Override
  public int compareTo(Ratio other) {
    return top.multiply(other.bottom).compareTo(other.top.multiply(bottom));
  }

  @Override
  public String toString() {
    return bottom.equals(BigInteger.ONE) ? top.toString() : top + "/" + bottom;
  }
}
