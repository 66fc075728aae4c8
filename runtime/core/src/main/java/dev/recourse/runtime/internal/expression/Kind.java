package dev.recourse.runtime.internal.expression;

/** The numbers that a variable or an observation can take. */
public enum Kind {
  BOOLEAN,
  INTEGER,
  REAL
}
