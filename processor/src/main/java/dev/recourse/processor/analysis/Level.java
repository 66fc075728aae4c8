package dev.recourse.processor.analysis;

/** When a value becomes known. Every level but the first is a term in generated code. */
public enum Level {
  /** When the model is built. */
  DATA,
  /**
   * Probably when the model is built, but only tracing can tell: a counter in a loop that a
   * variable may break.
   */
  TRACED,
  /** When stochastic values are revealed. */
  OBSERVED,
  /** When decisions are made. */
  DECIDED
}
