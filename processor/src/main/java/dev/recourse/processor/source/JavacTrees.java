package dev.recourse.processor.source;

import com.sun.source.util.Trees;
import java.lang.reflect.Field;
import java.util.Optional;
import javax.annotation.processing.ProcessingEnvironment;

/** Gets at javac's trees through the wrappers that build tools put around its environment. */
final class JavacTrees {
  private static final int MOST_WRAPPERS = 8;

  private JavacTrees() {}

  /** Gives nothing under another compiler. */
  static Optional<Trees> of(ProcessingEnvironment environment) {
    Optional<ProcessingEnvironment> next = Optional.of(environment);
    for (int depth = 0; depth < MOST_WRAPPERS && next.isPresent(); depth++) {
      ProcessingEnvironment current = next.get();
      try {
        return Optional.of(Trees.instance(current));
      } catch (IllegalArgumentException notJavacItself) {
        next = unwrapIntelliJ(current).or(() -> delegate(current));
      }
    }
    return Optional.empty();
  }

  /** IntelliJ passes a proxy, and keeps this method stable for processors to call. */
  private static Optional<ProcessingEnvironment> unwrapIntelliJ(ProcessingEnvironment wrapper) {
    try {
      return Optional.ofNullable(
          (ProcessingEnvironment)
              Class.forName(
                      "org.jetbrains.jps.javac.APIWrappers",
                      true,
                      wrapper.getClass().getClassLoader())
                  .getMethod("unwrap", Class.class, Object.class)
                  .invoke(null, ProcessingEnvironment.class, wrapper));
    } catch (ReflectiveOperationException notIntelliJ) {
      return Optional.empty();
    }
  }

  /** Gradle and others keep the environment that they wrap in a field. */
  private static Optional<ProcessingEnvironment> delegate(ProcessingEnvironment wrapper) {
    for (Class<?> type = wrapper.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getType() == ProcessingEnvironment.class && field.trySetAccessible()) {
          try {
            return Optional.ofNullable((ProcessingEnvironment) field.get(wrapper));
          } catch (IllegalAccessException e) {
            return Optional.empty();
          }
        }
      }
    }
    return Optional.empty();
  }
}
