package dev.recourse.processor;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/** Generates the class {@code <Name>Model} for each class that is marked as a model. */
@AutoService(Processor.class)
public final class RecourseProcessor extends AbstractProcessor {
  private static final String ANNOTATIONS = "dev.recourse.annotations.";

  /** The compiler makes this processor through its service entry. */
  public RecourseProcessor() {}

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of(ANNOTATIONS + "*");
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  // Unclaimed, our own annotations would draw a warning from -Xlint:processing.
  @SuppressWarnings("DoNotClaimAnnotations")
  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    List<TypeElement> models =
        annotations.stream()
            .filter(
                annotation ->
                    annotation.getQualifiedName().contentEquals(ANNOTATIONS + "StochasticModel"))
            .flatMap(
                annotation ->
                    ElementFilter.typesIn(round.getElementsAnnotatedWith(annotation)).stream())
            .toList();
    if (!models.isEmpty()) {
      try (Generator generator =
          new Generator(processingEnv, ElementFilter.typesIn(round.getRootElements()))) {
        models.forEach(generator::generate);
      }
    }
    return true;
  }
}
