package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Modifier;

/** The constants through which generated code names members of the user's classes. */
final class Constants {
  private final Map<CodeBlock, String> names = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>(Set.of("SCHEMA"));

  /** The constant for a call of the schema that finds a member. */
  CodeBlock member(CharSequence memberName, CodeBlock lookup) {
    String base =
        memberName.toString().replaceAll("(?<=[a-z0-9])(?=[A-Z])", "_").toUpperCase(Locale.ROOT);
    // A lone capital or two could be the name of a class, which the constant would then hide.
    String safe = base.length() <= 3 ? base + "_MEMBER" : base;
    return Code.of("$L", names.computeIfAbsent(lookup, key -> Code.fresh(safe, taken)));
  }

  List<FieldSpec> fields() {
    return names.entrySet().stream()
        .map(
            entry ->
                FieldSpec.builder(
                        Api.MEMBER,
                        entry.getValue(),
                        Modifier.PRIVATE,
                        Modifier.STATIC,
                        Modifier.FINAL)
                    .initializer(entry.getKey())
                    .build())
        .toList();
  }
}
