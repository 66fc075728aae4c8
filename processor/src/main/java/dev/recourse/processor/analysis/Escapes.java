package dev.recourse.processor.analysis;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import dev.recourse.processor.source.TypedSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;

/**
 * Finds the data fields that stand for a variable: one that is given an array of variables or a
 * function that reads one, and one that is computed from a variable as its object is made.
 */
final class Escapes {
  private final TypedSource source;
  private final Hierarchy hierarchy;
  private final Map<VariableElement, Optional<VariableElement>> known = new HashMap<>();
  private final Map<VariableElement, Optional<VariableElement>> frozen = new HashMap<>();

  Escapes(TypedSource source, Hierarchy hierarchy) {
    this.source = source;
    this.hierarchy = hierarchy;
  }

  /** A variable that the field's own class lets escape into it. */
  Optional<VariableElement> through(VariableElement field) {
    return known.computeIfAbsent(field, this::search);
  }

  /** A variable from whose first value the field is computed, before the solver sets it. */
  Optional<VariableElement> frozenIn(VariableElement field) {
    if (Hierarchy.isStatic(field) || !Mirrors.unboxed(Mirrors.leaf(field.asType())).isPrimitive()) {
      return Optional.empty();
    }
    return frozen.computeIfAbsent(
        field,
        key ->
            valuesOf(field, Escapes::initializes).stream()
                .filter(this::readsOnlyItsObject)
                .flatMap(value -> Reads.in(value, source, hierarchy).values().stream())
                .findFirst());
  }

  private Optional<VariableElement> search(VariableElement field) {
    return Mirrors.unboxed(field.asType()).isPrimitive()
        ? Optional.empty()
        : valuesOf(field, member -> true).stream()
            .flatMap(value -> escaping(value).stream())
            .findFirst();
  }

  private static boolean initializes(Tree member) {
    return member instanceof VariableTree
        || member instanceof BlockTree
        || (member instanceof MethodTree method && method.getReturnType() == null);
  }

  /** A parameter or a static field may lead to another object, such as last week's solved one. */
  private boolean readsOnlyItsObject(Tree value) {
    List<Element> named = new ArrayList<>();
    Set<Element> declared = new HashSet<>();
    Syntax.forEach(
        value,
        each -> {
          if (each instanceof VariableTree) {
            declared.add(source.element(each));
          } else if (each instanceof IdentifierTree || each instanceof MemberSelectTree) {
            named.add(source.element(each));
          }
        });
    return named.stream()
        .filter(each -> each instanceof VariableElement && !declared.contains(each))
        .filter(each -> !each.getKind().isField() || Hierarchy.isStatic(each))
        .allMatch(each -> hierarchy.variablesBehind(each.asType()).isEmpty());
  }

  /** What some members of its own class assign to a data field, if that class sees variables. */
  private List<ExpressionTree> valuesOf(VariableElement field, Predicate<Tree> members) {
    TypeElement owner = Hierarchy.owner(field);
    List<ExpressionTree> values = new ArrayList<>();
    if (Hierarchy.isVariable(field)
        || hierarchy.variablesBehind(owner).isEmpty()
        || !(source.declaration(owner).orElse(null) instanceof ClassTree declaration)) {
      return values;
    }
    for (Tree member : declaration.getMembers().stream().filter(members).toList()) {
      Syntax.forEach(
          member,
          each -> {
            if (each instanceof VariableTree declared
                && declared.getInitializer() != null
                && field.equals(source.element(each))) {
              values.add(declared.getInitializer());
            } else if (each instanceof AssignmentTree assigned
                && field.equals(source.element(Syntax.root(assigned.getVariable())))) {
              values.add(assigned.getExpression());
            }
          });
    }
    return values;
  }

  private Optional<VariableElement> escaping(ExpressionTree given) {
    ExpressionTree value = Syntax.bare(given);
    if (Syntax.isFunction(value)
        || (value instanceof NewClassTree created && created.getClassBody() != null)) {
      return Reads.in(value, source, hierarchy).variables().stream().findFirst();
    } else if (value instanceof AssignmentTree chained) {
      return variable(Syntax.root(chained.getVariable()))
          .or(() -> escaping(chained.getExpression()));
    } else if (value instanceof NewArrayTree array && array.getInitializers() != null) {
      return array.getInitializers().stream().flatMap(each -> escaping(each).stream()).findFirst();
    } else if (value instanceof MethodInvocationTree call
        && (Syntax.isNamed(call.getMethodSelect(), "of")
            || Syntax.isNamed(call.getMethodSelect(), "asList"))) {
      return call.getArguments().stream().flatMap(each -> escaping(each).stream()).findFirst();
    }
    return Mirrors.isArray(source.type(value)) ? variable(Syntax.root(value)) : Optional.empty();
  }

  private Optional<VariableElement> variable(Tree tree) {
    return Reads.variable(tree, source);
  }
}
