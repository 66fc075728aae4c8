package dev.recourse.runtime.spi;

import java.io.Serializable;
import java.lang.reflect.AccessibleObject;

/** The generated class of a model's declarations and twins. Its objects have no state. */
public interface Generated extends Serializable {
  Schema schema();

  /** Makes a member accessible from the user's own module, which then need not open a package. */
  void open(AccessibleObject member);
}
