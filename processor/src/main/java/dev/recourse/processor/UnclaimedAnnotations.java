package dev.recourse.processor;

import com.google.auto.service.AutoService;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

/**
 * Claims our annotations, which would otherwise draw a warning from {@code -Xlint:processing}.
 * {@link RecourseProcessor} sees every annotation, so it cannot claim these alone. It must come
 * first, as it does in the alphabet.
 */
@AutoService(Processor.class)
public final class UnclaimedAnnotations extends AbstractProcessor {
  /** The compiler makes this processor through its service entry. */
  public UnclaimedAnnotations() {}

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of("dev.recourse.annotations.*");
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @SuppressWarnings("DoNotClaimAnnotations")
  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    return true;
  }
}
