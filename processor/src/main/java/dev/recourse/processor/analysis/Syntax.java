package dev.recourse.processor.analysis;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreeScanner;
import dev.recourse.annotations.Comparison;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** Small questions about trees. */
public final class Syntax {
  private Syntax() {}

  /** An expression without its parentheses. */
  public static ExpressionTree bare(ExpressionTree tree) {
    return tree instanceof ParenthesizedTree inner ? bare(inner.getExpression()) : tree;
  }

  /** An expression without its parentheses and indices: {@code a} for {@code a[i][j]}. */
  static ExpressionTree root(ExpressionTree given) {
    ExpressionTree tree = bare(given);
    return tree instanceof ArrayAccessTree access ? root(access.getExpression()) : tree;
  }

  /** Whether it is {@code name} or {@code Something.name}. */
  public static boolean isNamed(Tree tree, String name) {
    return tree instanceof IdentifierTree identifier
        ? identifier.getName().contentEquals(name)
        : tree instanceof MemberSelectTree select && select.getIdentifier().contentEquals(name);
  }

  public static boolean isSelf(Tree tree) {
    return isNamed(tree, "this") || isNamed(tree, "super");
  }

  public static boolean isFunction(Tree tree) {
    return tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree;
  }

  static boolean isStream(TypeMirror type) {
    String name = Mirrors.className(type);
    return name.startsWith("java.util.stream.") && name.endsWith("Stream");
  }

  public static boolean isLoop(Tree tree) {
    return tree instanceof ForLoopTree
        || tree instanceof EnhancedForLoopTree
        || tree instanceof WhileLoopTree
        || tree instanceof DoWhileLoopTree;
  }

  public static boolean isIncrement(Tree tree) {
    return tree.getKind().name().endsWith("CREMENT");
  }

  public static boolean isAssignment(Tree tree) {
    return tree instanceof AssignmentTree
        || tree instanceof CompoundAssignmentTree
        || isIncrement(tree);
  }

  /** What an assignment, a compound assignment or an increment changes. */
  public static ExpressionTree assigned(ExpressionTree tree) {
    if (tree instanceof AssignmentTree plain) {
      return bare(plain.getVariable());
    }
    return bare(
        tree instanceof CompoundAssignmentTree compound
            ? compound.getVariable()
            : ((UnaryTree) tree).getExpression());
  }

  /** Whether it is an {@code ==} or a {@code !=} of objects, given the types of its operands. */
  public static boolean comparesIdentity(Tree tree, TypeMirror left, TypeMirror right) {
    return (tree.getKind() == Tree.Kind.EQUAL_TO || tree.getKind() == Tree.Kind.NOT_EQUAL_TO)
        && !left.getKind().isPrimitive()
        && !right.getKind().isPrimitive();
  }

  /** The comparison that an operator makes, if it makes one. */
  public static Optional<Comparison> comparison(Tree tree) {
    return Optional.ofNullable(
        switch (tree.getKind()) {
          case LESS_THAN -> Comparison.LESS_THAN;
          case LESS_THAN_EQUAL -> Comparison.AT_MOST;
          case GREATER_THAN -> Comparison.MORE_THAN;
          case GREATER_THAN_EQUAL -> Comparison.AT_LEAST;
          case EQUAL_TO -> Comparison.EQUAL;
          case NOT_EQUAL_TO -> Comparison.NOT_EQUAL;
          default -> null;
        });
  }

  /** The class of the implicit receiver for a member: the method's own, or one around it. */
  public static TypeMirror receiverType(
      ExecutableElement method, TypeElement memberOwner, Types types) {
    TypeElement type = Hierarchy.owner(method);
    while (!types.isSubtype(types.erasure(type.asType()), types.erasure(memberOwner.asType()))
        && Hierarchy.enclosing(type).isPresent()) {
      type = Hierarchy.owner(type);
    }
    return type.asType();
  }

  /** Visits a tree and all that is in it, parents first. */
  public static void forEach(Tree root, Consumer<Tree> action) {
    new TreeScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        if (tree != null) {
          action.accept(tree);
        }
        return super.scan(tree, null);
      }
    }.scan(root, null);
  }

  public static boolean endsInJump(List<? extends StatementTree> statements) {
    StatementTree last = statements.isEmpty() ? null : statements.get(statements.size() - 1);
    return last instanceof BlockTree block
        ? endsInJump(block.getStatements())
        : last instanceof BreakTree
            || last instanceof ContinueTree
            || last instanceof ReturnTree
            || last instanceof YieldTree
            || last instanceof ThrowTree;
  }

  /** The statements of a case. For {@code case A -> value} there are none. */
  public static List<? extends StatementTree> statements(CaseTree tree) {
    if (tree.getStatements() != null) {
      return tree.getStatements();
    }
    return tree.getBody() instanceof StatementTree statement ? List.of(statement) : List.of();
  }

  /** The one abstract method of a functional interface. */
  public static ExecutableElement functionalMethod(TypeMirror type, Elements elements) {
    List<? extends TypeMirror> bounds =
        type instanceof IntersectionType all ? all.getBounds() : List.of(type);
    return bounds.stream()
        .flatMap(bound -> Mirrors.classOf(bound).stream())
        .flatMap(each -> ElementFilter.methodsIn(elements.getAllMembers(each)).stream())
        .filter(method -> method.getModifiers().contains(Modifier.ABSTRACT))
        .filter(
            method ->
                !Set.of("equals", "hashCode", "toString")
                    .contains(method.getSimpleName().toString()))
        .findFirst()
        .orElseThrow();
  }
}
