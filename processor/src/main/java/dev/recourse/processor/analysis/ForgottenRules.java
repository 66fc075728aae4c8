package dev.recourse.processor.analysis;

import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import dev.recourse.processor.source.TypedSource;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Tells a constraint or an objective that lacks its annotation from a method with another use. */
final class ForgottenRules {
  private final TypedSource source;
  private final Hierarchy hierarchy;

  ForgottenRules(TypedSource source, Hierarchy hierarchy) {
    this.source = source;
    this.hierarchy = hierarchy;
  }

  /** Whether a method has the looks of a rule, and none of our annotations. */
  static boolean mayBe(ExecutableElement method, boolean needsObjective) {
    TypeMirror result = method.getReturnType();
    boolean fits =
        Mirrors.unboxed(result) == TypeKind.BOOLEAN
            || (needsObjective && Mirrors.isNumeric(result) && method.getParameters().isEmpty());
    return fits
        && !Hierarchy.isStatic(method)
        && !Hierarchy.isAnnotated(method)
        && method.getParameters().stream().noneMatch(Hierarchy::isAnnotated);
  }

  /** Whether such a method reads a decision, and nothing in the compilation names it. */
  boolean is(Element method) {
    String name = method.getSimpleName().toString();
    Tree tree = source.declaration(method).orElse(null);
    return tree instanceof MethodTree declaration
        && declaration.getBody() != null
        && !isGetter(declaration)
        && Reads.in(declaration, source, hierarchy).variables().stream()
            .anyMatch(Hierarchy::isDecision)
        && !source.hasErrors(declaration)
        && !Set.of("equals", "hashCode").contains(name)
        && method.getAnnotation(Override.class) == null
        && !isExcused(method)
        && source.timesWritten(name) == 1;
  }

  private boolean isGetter(MethodTree method) {
    List<? extends StatementTree> body = method.getBody().getStatements();
    return body.size() == 1
        && body.get(0) instanceof ReturnTree exit
        && exit.getExpression() != null
        && Reads.variable(Syntax.root(exit.getExpression()), source).isPresent();
  }

  private static boolean isExcused(Element method) {
    for (Element each = method; each != null; each = each.getEnclosingElement()) {
      SuppressWarnings suppressed = each.getAnnotation(SuppressWarnings.class);
      if (suppressed != null && List.of(suppressed.value()).contains("unused")) {
        return true;
      }
    }
    return false;
  }
}
