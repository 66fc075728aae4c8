package dev.recourse.processor;

import com.palantir.javapoet.JavaFile;
import dev.recourse.processor.analysis.Translation;
import dev.recourse.processor.messages.Message;
import dev.recourse.processor.messages.Reporter;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Model;
import dev.recourse.processor.model.ModelReader;
import dev.recourse.processor.source.TypedSource;
import dev.recourse.processor.write.ModelWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/**
 * Takes the models of one round through reading, analysis and writing. One that fails stops no
 * other.
 */
final class Generator implements AutoCloseable {
  /** The sources with types, which take long enough to open that all models share them. */
  private record Typed(TypedSource source, Hierarchy hierarchy) {}

  private final ProcessingEnvironment environment;
  private final Collection<TypeElement> classes;
  private final Hierarchy hierarchy;
  private final Set<Object> printed = new HashSet<>();
  private boolean opened;
  private @Nullable Typed typed;

  Generator(ProcessingEnvironment environment, Collection<TypeElement> classes) {
    this.environment = environment;
    this.classes = classes;
    hierarchy = new Hierarchy(environment.getElementUtils(), environment.getTypeUtils(), classes);
  }

  void generate(TypeElement type) {
    Reporter reporter = new Reporter();
    try {
      generate(type, reporter);
    } catch (IOException | RuntimeException e) {
      reportFault(type, reporter, e);
    }
    reporter.print(environment.getMessager(), printed);
  }

  private void generate(TypeElement type, Reporter reporter) throws IOException {
    Elements elements = environment.getElementUtils();
    ModelReader reader = new ModelReader(elements, environment.getTypeUtils(), hierarchy, reporter);
    if (!reader.accepts(type)) {
      return;
    }
    if (elements.getTypeElement("dev.recourse.runtime.spi.Schema") == null) {
      reporter.report(type, null, Message.NO_RUNTIME, type.getSimpleName());
      return;
    }
    Model model = reader.read(type);
    ModelWriter writer = new ModelWriter(model, hierarchy, elements, environment.getTypeUtils());
    // The exported part is written whatever happens, or missing symbols would bury the real error.
    JavaFile file =
        writer.unsolvable(
            model.generatedName()
                + " comes from a build that had errors. Fix them, and build again.");
    try {
      if (reader.unresolved().isPresent()) {
        file =
            writer.unsolvable(
                report(reporter, model, Message.UNRESOLVED, reader.unresolved().get()));
      } else if (!reporter.hasErrors()) {
        file = translate(model, writer, reporter).orElse(file);
      }
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      reportFault(type, reporter, e);
    }
    file.writeTo(environment.getFiler());
  }

  private Optional<JavaFile> translate(Model model, ModelWriter writer, Reporter reporter) {
    Typed sources = typed();
    if (sources == null) {
      return Optional.of(writer.unsolvable(report(reporter, model, Message.NO_TREES, "")));
    }
    Translation translation =
        new Translation(model, sources.source(), sources.hierarchy(), reporter);
    Optional<String> unresolved = translation.unresolved();
    if (unresolved.isPresent()) {
      return Optional.of(
          writer.unsolvable(report(reporter, model, Message.UNRESOLVED, unresolved.get())));
    }
    for (Translation.Finding finding : translation.findings()) {
      if (printed.add(finding)) {
        sources.source().report(finding.message().kind(), finding.text(), finding.tree());
      }
    }
    if (!translation.findings().isEmpty() || reporter.hasErrors()) {
      return Optional.empty();
    }
    translation
        .unusedDecisions()
        .forEach(
            field -> reporter.report(field, null, Message.UNUSED_DECISION, field.getSimpleName()));
    return Optional.of(writer.solvable(translation, sources.source()));
  }

  /** Reports why a model cannot be solved, and gives the same as one line. */
  private static String report(Reporter reporter, Model model, Message message, String member) {
    reporter.report(model.type(), null, message, model.generatedName(), member);
    return message.text(model.generatedName(), member).replace("\n", ". ");
  }

  private static void reportFault(TypeElement type, Reporter reporter, Throwable fault) {
    String frames =
        Arrays.stream(fault.getStackTrace())
            .limit(6)
            .map(frame -> "\n  at " + frame)
            .collect(Collectors.joining());
    reporter.report(type, null, Message.INTERNAL, type.getSimpleName(), fault + frames);
  }

  private @Nullable Typed typed() {
    if (!opened) {
      opened = true;
      typed =
          TypedSource.open(environment, classes)
              .map(
                  source ->
                      new Typed(
                          source,
                          new Hierarchy(source.elements(), source.types(), source.classes())))
              .orElse(null);
    }
    return typed;
  }

  @Override
  public void close() {
    if (typed != null) {
      typed.source().close();
    }
  }
}
