package dev.recourse.processor.model;

import dev.recourse.annotations.Comparison;
import dev.recourse.processor.messages.Message;
import dev.recourse.processor.messages.Reporter;
import java.util.Collection;
import java.util.List;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.Name;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.Elements;

/** One of our annotations where the user wrote it. */
record Marked(Element element, AnnotationMirror mirror, Elements elements, Reporter reporter) {
  static final String PACKAGE = Comparison.class.getPackageName() + ".";

  /** Those of the named annotations that are on an element. */
  static List<Marked> on(
      Element element, Collection<String> names, Elements elements, Reporter reporter) {
    return element.getAnnotationMirrors().stream()
        .filter(mirror -> names.contains(nameOf(mirror)))
        .map(mirror -> new Marked(element, mirror, elements, reporter))
        .toList();
  }

  /** The simple name of one of our annotations, and an empty one for any other. */
  static String nameOf(AnnotationMirror mirror) {
    String name =
        ((TypeElement) mirror.getAnnotationType().asElement()).getQualifiedName().toString();
    return name.startsWith(PACKAGE) ? name.substring(PACKAGE.length()) : "";
  }

  /** Thrown for a value that does not compile, which the compiler reports by itself. */
  static final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  String name() {
    return nameOf(mirror);
  }

  /** The name of the annotated member. */
  Name target() {
    return element.getSimpleName();
  }

  boolean states(String key) {
    return mirror.getElementValues().keySet().stream()
        .anyMatch(method -> method.getSimpleName().contentEquals(key));
  }

  private <T> T value(String key, Class<T> type) {
    return elements.getElementValuesWithDefaults(mirror).entrySet().stream()
        .filter(entry -> entry.getKey().getSimpleName().contentEquals(key))
        .map(entry -> as(entry.getValue(), type))
        .findFirst()
        .orElseThrow(Malformed::new);
  }

  private static <T> T as(AnnotationValue value, Class<T> type) {
    if (!type.isInstance(value.getValue())) {
      throw new Malformed();
    }
    return type.cast(value.getValue());
  }

  int integer(String key) {
    return value(key, Number.class).intValue();
  }

  double number(String key) {
    return value(key, Number.class).doubleValue();
  }

  String text(String key) {
    String text = value(key, String.class);
    // This is how javac hands over a constant that it could not resolve.
    if (text.equals("<error>")) {
      throw new Malformed();
    }
    return text;
  }

  String constant(String key) {
    return value(key, VariableElement.class).getSimpleName().toString();
  }

  List<Double> numbers(String key) {
    List<?> values = value(key, List.class);
    return values.stream()
        .map(each -> as((AnnotationValue) each, Number.class).doubleValue())
        .toList();
  }

  /** A number that must pass a test, which the last argument puts in words. */
  double number(String key, java.util.function.DoublePredicate valid, String allowed) {
    double number = number(key);
    if (!valid.test(number)) {
      report(Message.OUT_OF_RANGE, key, name(), target(), show(number), allowed);
    }
    return number;
  }

  static String show(double number) {
    return number == (long) number ? Long.toString((long) number) : Double.toString(number);
  }

  void report(Message message, Object... arguments) {
    reporter.report(element, mirror, message, arguments);
  }

  /** Reports a clash if there are several. */
  static void requireSingle(List<Marked> marks) {
    if (marks.size() > 1) {
      marks
          .get(1)
          .report(Message.CLASH, marks.get(0).name(), marks.get(1).name(), marks.get(0).target());
    }
  }
}
