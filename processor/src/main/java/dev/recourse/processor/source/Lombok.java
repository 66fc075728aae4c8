package dev.recourse.processor.source;

import java.util.List;
import java.util.Optional;
import javax.annotation.processing.Processor;

/**
 * Lombok adds members to javac's trees, not to the files, so a second compilation must run it too.
 */
final class Lombok {
  private static final String PROCESSOR =
      "lombok.launch.AnnotationProcessorHider$AnnotationProcessor";

  private Lombok() {}

  /** A new Lombok processor, if Lombok is on our path and one of the sources names it. */
  static Optional<Processor> processorFor(List<SourceFile> sources) {
    try {
      Class<? extends Processor> type = Class.forName(PROCESSOR).asSubclass(Processor.class);
      return sources.stream().anyMatch(Lombok::isUsedIn)
          ? Optional.of(type.getConstructor().newInstance())
          : Optional.empty();
    } catch (ReflectiveOperationException absent) {
      return Optional.empty();
    }
  }

  /** The classes that Lombok's own code may name in a file that does not. */
  static String namesAddedTo(SourceFile source) {
    return isUsedIn(source) ? " lombok.Generated lombok.Lombok lombok.NonNull" : "";
  }

  private static boolean isUsedIn(SourceFile source) {
    return source.getCharContent(true).contains("lombok.");
  }
}
