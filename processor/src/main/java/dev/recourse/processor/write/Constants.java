package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.lang.model.element.Modifier;

/** The constants through which generated code names members of the user's classes. */
final class Constants {
  private static final Pattern WORD_BREAK = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])");

  private final Map<List<String>, String> names = new HashMap<>();
  private final List<FieldSpec> fields = new ArrayList<>();
  private final Set<String> taken = new HashSet<>(Set.of("SCHEMA"));

  /** The constant for the schema's method of the given name, called with these strings. */
  CodeBlock member(CharSequence memberName, String finder, List<String> arguments) {
    List<String> key = new ArrayList<>(arguments);
    key.add(finder);
    return constant(
        memberName,
        key,
        () ->
            Code.of(
                "SCHEMA.$L($L)",
                finder,
                Code.list(arguments.stream().map(each -> Code.of("$S", each)).toList())));
  }

  /** The constant for a method, given as its own constant, as a subclass calls it through super. */
  CodeBlock inherited(CharSequence methodName, String caller, CodeBlock method) {
    return constant(
        "super_" + methodName,
        List.of(caller, method.toString(), "inherited"),
        () -> Code.of("SCHEMA.inherited($S, $L)", caller, method));
  }

  private CodeBlock constant(
      CharSequence memberName, List<String> key, Supplier<CodeBlock> lookup) {
    String name = names.get(key);
    if (name == null) {
      String base = WORD_BREAK.matcher(memberName).replaceAll("_").toUpperCase(Locale.ROOT);
      // A lone capital or two could be the name of a class, which the constant would then hide.
      name = Code.fresh(base.length() <= 3 ? base + "_MEMBER" : base, taken);
      names.put(key, name);
      fields.add(
          FieldSpec.builder(Api.MEMBER, name, Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
              .initializer(lookup.get())
              .build());
    }
    return Code.of("$L", name);
  }

  List<FieldSpec> fields() {
    return List.copyOf(fields);
  }
}
