package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import java.util.List;
import java.util.Set;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;

/** Small pieces of generated code. */
final class Code {
  /** The names that a generated method cannot have. */
  static final Set<String> OBJECT_METHODS =
      Set.of(
          "wait",
          "notify",
          "notifyAll",
          "getClass",
          "hashCode",
          "toString",
          "clone",
          "finalize",
          "equals");

  private static final int LONGEST_QUOTE = 100;

  private Code() {}

  static CodeBlock of(String format, @Nullable Object... arguments) {
    return CodeBlock.of(format, arguments);
  }

  static CodeBlock list(List<CodeBlock> items) {
    return CodeBlock.join(items, ", ");
  }

  /** Further arguments, each after a comma. */
  static CodeBlock more(List<CodeBlock> items) {
    return items.isEmpty() ? of("") : of(", $L", list(items));
  }

  static CodeBlock braces(CodeBlock statements) {
    return of("{\n$>$L$<}", statements);
  }

  static CodeBlock statement(CodeBlock expression) {
    return of("$L;\n", expression);
  }

  static CodeBlock sequence(List<CodeBlock> statements) {
    return CodeBlock.join(statements, "");
  }

  static CodeBlock number(double value) {
    return Double.isInfinite(value)
        ? of("$T.$L_INFINITY", Double.class, value > 0 ? "POSITIVE" : "NEGATIVE")
        : of("$L", Double.toString(value));
  }

  /** Source text as a string literal of one short line, for messages. */
  static CodeBlock quote(String text, String suffix) {
    String line = text.replaceAll("\\s+", " ");
    String shown = line.length() > LONGEST_QUOTE ? line.substring(0, LONGEST_QUOTE) + "..." : line;
    return of("$S", shown + suffix);
  }

  /** The first of the name and its numbered forms that is free. It is then taken. */
  static String fresh(String base, Set<String> taken) {
    String name = base;
    for (int i = 2; !SourceVersion.isName(name) || !taken.add(name); i++) {
      name = base + i;
    }
    return name;
  }
}
