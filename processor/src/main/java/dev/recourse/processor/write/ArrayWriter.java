package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.NewArrayTree;
import dev.recourse.processor.analysis.Operand;
import dev.recourse.processor.model.Mirrors;
import java.util.Arrays;
import java.util.List;
import javax.lang.model.type.TypeMirror;

/** Writes new arrays, and hands the tracer those that will hold terms. */
final class ArrayWriter {
  private final TwinWriter out;

  ArrayWriter(TwinWriter out) {
    this.out = out;
  }

  CodeBlock write(NewArrayTree tree) {
    TypeMirror type = out.type(tree);
    List<? extends ExpressionTree> given = tree.getInitializers();
    boolean traced = !out.plain && !out.variant.time(tree).contents().isData();
    if (given != null) {
      return of(type, given.stream().map(out::operand).toList(), traced);
    }
    CodeBlock code =
        blankArray(
            type,
            tree.getDimensions().stream().map(size -> out.terms.known(out.operand(size))).toList());
    return traced ? Code.of("trace.array($L)", code) : code;
  }

  private CodeBlock blankArray(TypeMirror type, List<CodeBlock> sizes) {
    if (!out.access.canName(type)) {
      TypeMirror element = type;
      for (int i = 0; i < sizes.size(); i++) {
        element = Mirrors.component(element);
      }
      return out.access.cast(
          type,
          Code.of(
              "$T.newInstance($L, $L)",
              java.lang.reflect.Array.class,
              out.access.classOf(element),
              Code.list(sizes)));
    }
    String open = "[]".repeat(Mirrors.depth(type) - sizes.size());
    return Code.of(
        "new $T[$L]$L", out.access.name(Mirrors.leaf(type)), CodeBlock.join(sizes, "]["), open);
  }

  /** A new array of the given elements. */
  CodeBlock of(TypeMirror type, List<Operand> elements, boolean traced) {
    TypeMirror component = Mirrors.component(type);
    if (traced) {
      List<CodeBlock> values =
          elements.stream().map(element -> out.terms.vararg(element, component)).toList();
      return Code.of(
          "trace.array($L$L)",
          blankArray(type, List.of(Code.of("$L", elements.size()))),
          Code.more(values));
    }
    List<CodeBlock> values =
        elements.stream()
            .map(element -> out.access.coerce(out.java.write(element), element.type(), component))
            .toList();
    CodeBlock code = Code.of("new $T {$L}", out.access.name(type), Code.list(values));
    return out.access.canName(type)
        ? code
        : out.access.cast(
            type,
            Code.of(
                "$T.copyOf($L, $L, ($T) $L)",
                Arrays.class,
                code,
                elements.size(),
                Class.class,
                out.access.classOf(type)));
  }
}
