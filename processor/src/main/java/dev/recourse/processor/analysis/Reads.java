package dev.recourse.processor.analysis;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import dev.recourse.processor.source.TypedSource;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;

/** Finds the variables that code names, for code that is not analysed. */
final class Reads {
  private final TypedSource source;
  private final Hierarchy hierarchy;
  private final Set<Element> seen = new HashSet<>();
  private final Set<VariableElement> found = new LinkedHashSet<>();
  private final Set<VariableElement> values = new LinkedHashSet<>();

  private Reads(TypedSource source, Hierarchy hierarchy) {
    this.source = source;
    this.hierarchy = hierarchy;
  }

  static Reads in(Tree code, TypedSource source, Hierarchy hierarchy) {
    Reads reads = new Reads(source, hierarchy);
    reads.scan(code);
    return reads;
  }

  /** The variables that the code reads, itself or in the methods that it calls. */
  Set<VariableElement> variables() {
    return found;
  }

  /** Those of which it surely reads a value, and does not just pass the array on. */
  Set<VariableElement> values() {
    return values;
  }

  /** The variable that an expression names, if it names one. */
  static Optional<VariableElement> variable(Tree tree, TypedSource source) {
    boolean isName = tree instanceof IdentifierTree || tree instanceof MemberSelectTree;
    return isName
            && source.element(tree) instanceof VariableElement field
            && Hierarchy.isVariable(field)
        ? Optional.of(field)
        : Optional.empty();
  }

  private void scan(Tree code) {
    Set<Tree> shapes = new HashSet<>();
    Set<Tree> written = new HashSet<>();
    Syntax.forEach(
        code,
        each -> {
          if (each instanceof MemberSelectTree select && Syntax.isNamed(select, "length")) {
            shapes.add(Syntax.root(select.getExpression()));
          } else if (!shapes.contains(each)) {
            variable(each, source).ifPresent(found::add);
          }
          if (each instanceof AssignmentTree assignment) {
            written.add(Syntax.assigned(assignment));
          } else if (each instanceof ExpressionTree read && !written.contains(read)) {
            variable(Syntax.root(read), source)
                .filter(variable -> !Mirrors.isArray(source.type(read)))
                .ifPresent(values::add);
          }
          if ((each instanceof MethodInvocationTree || each instanceof MemberReferenceTree)
              && source.element(each) instanceof ExecutableElement method
              && !hierarchy.variablesBehind(Hierarchy.owner(method)).isEmpty()
              && seen.add(method)) {
            source.declaration(method).ifPresent(this::scan);
          }
        });
  }
}
