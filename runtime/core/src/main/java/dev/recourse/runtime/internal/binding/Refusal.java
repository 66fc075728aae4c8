package dev.recourse.runtime.internal.binding;

import dev.recourse.runtime.ModelException;

/**
 * Ends the binding. It is an error so that neither the user's catch clauses nor the tracing of a
 * branch can take it for something that the user's method throws.
 */
final class Refusal extends Error {
  private static final long serialVersionUID = 1;

  private final RuntimeException reason;

  Refusal(RuntimeException reason) {
    super(null, reason, false, false);
    this.reason = reason;
  }

  Refusal(String message) {
    this(new ModelException(message));
  }

  RuntimeException reason() {
    return reason;
  }
}
