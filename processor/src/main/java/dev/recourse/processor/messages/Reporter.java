package dev.recourse.processor.messages;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import javax.annotation.processing.Messager;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** Gathers messages, so that each is printed once however many models share the class at fault. */
public final class Reporter {
  /** One message at one place. */
  private record Report(
      Diagnostic.Kind kind, String text, Element element, @Nullable AnnotationMirror annotation) {}

  private final List<Report> reports = new ArrayList<>();

  public void report(
      Element element,
      @Nullable AnnotationMirror annotation,
      Message message,
      Object... arguments) {
    reports.add(new Report(message.kind(), message.text(arguments), element, annotation));
  }

  public void addAll(Reporter other) {
    reports.addAll(other.reports);
  }

  /** Takes back the errors on elements that pass a test, and gives one of those elements. */
  public Optional<Element> withdraw(Predicate<Element> test) {
    List<Report> found =
        reports.stream()
            .filter(report -> report.kind() == Diagnostic.Kind.ERROR && test.test(report.element()))
            .toList();
    reports.removeAll(found);
    return found.stream().map(Report::element).findFirst();
  }

  public boolean hasErrors() {
    return reports.stream().anyMatch(report -> report.kind() == Diagnostic.Kind.ERROR);
  }

  /** Prints the messages that are not among the printed ones, and adds them there. */
  public void print(Messager messager, Set<Object> printed) {
    for (Report report : reports) {
      if (printed.add(List.of(report.text(), report.element()))) {
        messager.printMessage(report.kind(), report.text(), report.element(), report.annotation());
      }
    }
  }
}
