package dev.recourse.processor.analysis;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import dev.recourse.processor.source.TypedSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;

/**
 * Finds the data fields through which a variable can be read: one that is given an array of
 * variables, or a function that reads one.
 */
final class Escapes {
  private final TypedSource source;
  private final Hierarchy hierarchy;
  private final Map<VariableElement, Optional<VariableElement>> known = new HashMap<>();

  Escapes(TypedSource source, Hierarchy hierarchy) {
    this.source = source;
    this.hierarchy = hierarchy;
  }

  /** A variable that the field's own class lets escape into it. */
  Optional<VariableElement> through(VariableElement field) {
    return known.computeIfAbsent(field, this::search);
  }

  private Optional<VariableElement> search(VariableElement field) {
    TypeElement owner = Hierarchy.owner(field);
    if (Hierarchy.isVariable(field)
        || Mirrors.unboxed(field.asType()).isPrimitive()
        || hierarchy.variablesBehind(owner).isEmpty()) {
      return Optional.empty();
    }
    List<ExpressionTree> values = new ArrayList<>();
    source
        .declaration(owner)
        .ifPresent(
            tree ->
                Syntax.forEach(
                    tree,
                    each -> {
                      if (each instanceof VariableTree declared
                          && declared.getInitializer() != null
                          && field.equals(source.element(each))) {
                        values.add(declared.getInitializer());
                      } else if (each instanceof AssignmentTree assigned
                          && field.equals(source.element(Syntax.root(assigned.getVariable())))) {
                        values.add(assigned.getExpression());
                      }
                    }));
    return values.stream().flatMap(value -> escaping(value).stream()).findFirst();
  }

  private Optional<VariableElement> escaping(ExpressionTree given) {
    ExpressionTree value = Syntax.bare(given);
    if (Syntax.isFunction(value)
        || (value instanceof NewClassTree created && created.getClassBody() != null)) {
      return Reads.in(value, source, hierarchy).stream().findFirst();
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
