package dev.recourse.processor.model;

import dev.recourse.processor.messages.Advice;
import dev.recourse.processor.messages.Message;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Finds the members of one class that annotations name. */
final class Members {
  private final TypeElement type;
  private final Types types;
  private final List<Element> all = new ArrayList<>();

  Members(TypeElement type, Hierarchy hierarchy, Types types) {
    this.type = type;
    this.types = types;
    all.addAll(hierarchy.fields(type));
    all.addAll(hierarchy.methods(type));
    Collections.reverse(all);
  }

  /** The type of a field or of a method's result, as this class sees it. */
  TypeMirror typeOf(Element member) {
    TypeMirror seen = types.asMemberOf((DeclaredType) type.asType(), member);
    return seen instanceof ExecutableType method ? method.getReturnType() : seen;
  }

  List<? extends TypeMirror> parametersOf(Element member) {
    return types.asMemberOf((DeclaredType) type.asType(), member) instanceof ExecutableType method
        ? method.getParameterTypes()
        : List.of();
  }

  /**
   * The member that an annotation names: a method that takes the given parameters, or else a field
   * or a method that takes none.
   *
   * @param expected what fits, in words
   */
  Optional<Element> named(
      Marked mark,
      String key,
      List<? extends TypeMirror> parameters,
      Predicate<TypeMirror> fits,
      String expected) {
    String name = mark.text(key);
    List<Element> named =
        all.stream().filter(member -> member.getSimpleName().contentEquals(name)).toList();
    if (named.isEmpty()) {
      List<Element> fitting = all.stream().filter(member -> fits.test(typeOf(member))).toList();
      List<String> names =
          (fitting.isEmpty() ? all : fitting)
              .stream().map(member -> member.getSimpleName().toString()).toList();
      mark.report(Message.NO_SUCH_MEMBER, type.getSimpleName(), name, Advice.nearest(name, names));
      return Optional.empty();
    }
    if (named.stream().anyMatch(member -> isUnresolved(typeOf(member)))) {
      throw new Marked.Malformed();
    }
    Optional<Element> found =
        named.stream()
            .filter(member -> fits.test(typeOf(member)) && takes(member, parameters))
            .min(
                Comparator.<Element>comparingInt(member -> -parametersOf(member).size())
                    .thenComparing(member -> member.getKind() != ElementKind.FIELD));
    if (found.isEmpty()) {
      String role = key.equals("value") ? "@" + mark.name() : "'" + key + "'";
      mark.report(Message.WRONG_MEMBER, name, role, mark.target(), expected);
    }
    return found;
  }

  static boolean isUnresolved(TypeMirror type) {
    TypeMirror leaf = Mirrors.leaf(type);
    return leaf.getKind() == TypeKind.ERROR
        || (leaf instanceof DeclaredType declared
            && declared.getTypeArguments().stream().anyMatch(Members::isUnresolved));
  }

  private boolean takes(Element member, List<? extends TypeMirror> wanted) {
    List<? extends TypeMirror> actual = parametersOf(member);
    return actual.isEmpty()
        || (actual.size() == wanted.size()
            && IntStream.range(0, actual.size())
                .allMatch(
                    i ->
                        types.isSameType(
                            types.erasure(wanted.get(i)), types.erasure(actual.get(i)))));
  }
}
