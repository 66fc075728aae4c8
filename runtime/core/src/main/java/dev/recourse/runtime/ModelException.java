package dev.recourse.runtime;

/**
 * A model, its data or a question about it is at fault. The message names the member and the likely
 * fix.
 */
public final class ModelException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public ModelException(String message) {
    super(message);
  }

  public ModelException(String message, Throwable cause) {
    super(message, cause);
  }
}
