package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.Tree;
import dev.recourse.processor.analysis.Syntax;
import dev.recourse.processor.model.Mirrors;
import java.util.Objects;
import java.util.function.BinaryOperator;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * Writes assignments, compound assignments and increments of locals and elements that hold terms.
 */
final class AssignmentWriter {
  private final TwinWriter out;

  AssignmentWriter(TwinWriter out) {
    this.out = out;
  }

  CodeBlock write(ExpressionTree tree, boolean isStatement) {
    ExpressionTree target = Syntax.assigned(tree);
    TypeMirror type = out.type(target);
    CodeBlock place;
    if (target instanceof ArrayAccessTree access) {
      place =
          Code.of(
              "$L, $L",
              out.terms.value(access.getExpression(), out.type(access.getExpression())),
              out.terms.index(access.getIndex()));
    } else {
      place = out.names.use(Objects.requireNonNull(out.localNamed(target))).code();
    }
    if (tree instanceof AssignmentTree plain) {
      return Code.of(
          target instanceof ArrayAccessTree ? "trace.set($L, $L)" : "$L.set($L)",
          place,
          out.terms.value(plain.getExpression(), type));
    }
    TypeMirror operandType =
        tree instanceof CompoundAssignmentTree compound
            ? out.terms.unboxed(out.type(compound.getExpression()))
            : out.terms.primitive(TypeKind.INT);
    CodeBlock operand =
        tree instanceof CompoundAssignmentTree compound
            ? out.terms.value(compound.getExpression(), operandType)
            : Code.of("1");
    BinaryOperator<CodeBlock> combine =
        (old, by) -> {
          TypeKind kind = Mirrors.unboxed(type);
          CodeBlock result =
              TermWriter.apply(
                  tree.getKind(), type.getKind().isPrimitive() ? old : out.terms.to(old, kind), by);
          boolean kept =
              kind == TypeKind.DOUBLE
                  || kind == TypeKind.BOOLEAN
                  || (kind == operandType.getKind()
                      && (kind == TypeKind.INT || kind == TypeKind.LONG));
          return out.terms.named(kept ? result : out.terms.to(result, kind), tree, type);
        };
    if (target instanceof ArrayAccessTree) {
      CodeBlock old = Code.of("$L", out.names.fresh("old"));
      CodeBlock by = Code.of("$L", out.names.fresh("by"));
      return Code.of(
          "trace.update($L, $L, ($L, $L) -> $L)", place, operand, old, by, combine.apply(old, by));
    }
    CodeBlock updated =
        Code.of("$L.set($L)", place, combine.apply(Code.of("$L.get()", place), operand));
    if (isStatement || !tree.getKind().name().startsWith("POSTFIX")) {
      return updated;
    }
    String undo = tree.getKind() == Tree.Kind.POSTFIX_INCREMENT ? "minus" : "plus";
    return out.terms.to(Code.of("$L.$L(1)", updated, undo), Mirrors.unboxed(type));
  }
}
