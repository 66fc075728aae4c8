package dev.recourse.processor.source;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Finds the same declaration in another compilation, which may be another compiler's. */
final class Signatures {
  private Signatures() {}

  static Optional<Element> counterpart(Element element, Types own, Elements other, Types others) {
    if (element instanceof TypeElement type) {
      return Optional.ofNullable(other.getTypeElement(type.getQualifiedName().toString()));
    }
    return Stream.ofNullable(element.getEnclosingElement())
        .flatMap(owner -> counterpart(owner, own, other, others).stream())
        .<Element>flatMap(owner -> owner.getEnclosedElements().stream())
        .filter(
            member ->
                member.getKind() == element.getKind()
                    && member.getSimpleName().toString().equals(element.getSimpleName().toString())
                    && parameters(member, others).equals(parameters(element, own)))
        .findFirst();
  }

  private static List<String> parameters(Element member, Types types) {
    return member instanceof ExecutableElement method
        ? method.getParameters().stream()
            .map(parameter -> erasure(parameter.asType(), types))
            .toList()
        : List.of();
  }

  private static String erasure(TypeMirror type, Types types) {
    return switch (type.getKind()) {
      case ARRAY -> erasure(((ArrayType) type).getComponentType(), types) + "[]";
      case DECLARED, TYPEVAR ->
          types.asElement(types.erasure(type)) instanceof TypeElement named
              ? named.getQualifiedName().toString()
              : "";
      default -> type.getKind().name();
    };
  }
}
