package dev.recourse.processor.analysis;

import com.sun.source.tree.Tree;
import dev.recourse.processor.model.Hierarchy;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * A call of a method or a constructor, and how it is translated.
 *
 * @param tree an invocation, a {@code new}, or a method reference
 * @param packed the time of the array that Java makes of variable arguments, if it makes one
 * @param form how it is translated
 */
public record Call(
    Tree tree,
    ExecutableElement method,
    @Nullable Operand receiver,
    List<Operand> arguments,
    TypeMirror type,
    @Nullable Time packed,
    Form form) {

  /** How a call is translated. */
  public sealed interface Form {}

  /** The forms that need no more said. */
  public enum Simple implements Form {
    /** It stays as it is: plain data, or part of an opaque expression. */
    JAVA,
    /** A conversion between a primitive and its box. */
    CONVERSION,
    /** An element of a list. */
    ELEMENT,
    /** A method on whole arrays that the tracer knows by name. */
    LIBRARY
  }

  /** An operation of terms, by its name. */
  public record Operator(String name) implements Form {}

  /**
   * A call of a twin.
   *
   * @param targets the overrides, most specific first, and then the method itself
   * @param split whether it is made once for each object that the receiver may be
   */
  public record Twin(List<Variant> targets, boolean split) implements Form {}

  /**
   * A step of a traced stream.
   *
   * @param element the time of the elements after this step
   * @param control what decides which elements are left
   * @param open whether it gives a stream or an optional, rather than the result
   */
  public record Step(Time element, Time control, boolean open) implements Form {}

  public String name() {
    return method.getSimpleName().toString();
  }

  /** The receiver, if there is one, and then the arguments. */
  public List<Operand> operands() {
    return Stream.concat(Stream.ofNullable(receiver), arguments.stream()).toList();
  }

  /** Whether it is written as {@code super.method()}. */
  public boolean isSuper() {
    return receiver != null && receiver.tree() != null && Syntax.isNamed(receiver.tree(), "super");
  }

  String owner() {
    return Hierarchy.owner(method).getQualifiedName().toString();
  }

  Call as(Form form) {
    return new Call(tree, method, receiver, arguments, type, packed, form);
  }
}
