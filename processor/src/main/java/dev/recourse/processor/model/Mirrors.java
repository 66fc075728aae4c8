package dev.recourse.processor.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Small questions about types. */
public final class Mirrors {
  private static final Map<String, TypeKind> BOXES =
      Map.of(
          "java.lang.Boolean", TypeKind.BOOLEAN,
          "java.lang.Byte", TypeKind.BYTE,
          "java.lang.Short", TypeKind.SHORT,
          "java.lang.Character", TypeKind.CHAR,
          "java.lang.Integer", TypeKind.INT,
          "java.lang.Long", TypeKind.LONG,
          "java.lang.Float", TypeKind.FLOAT,
          "java.lang.Double", TypeKind.DOUBLE);

  private Mirrors() {}

  /** The qualified name of a class type or of a type variable's bound, and else an empty one. */
  public static String className(TypeMirror type) {
    return classOf(type).map(element -> element.getQualifiedName().toString()).orElse("");
  }

  public static Optional<TypeElement> classOf(TypeMirror type) {
    return switch (type.getKind()) {
      case DECLARED -> Optional.of((TypeElement) ((DeclaredType) type).asElement());
      case TYPEVAR -> classOf(((TypeVariable) type).getUpperBound());
      case INTERSECTION -> classOf(((IntersectionType) type).getBounds().get(0));
      default -> Optional.empty();
    };
  }

  /** The class of a qualified name, as the code of the given element would see it. */
  public static Optional<TypeElement> find(String name, Element from, Elements elements) {
    // Given no module, javac searches every one, which is slow. Eclipse's compiler needs none.
    boolean isJavac = from.getClass().getName().startsWith("com.sun.tools.javac.");
    ModuleElement module = isJavac ? elements.getModuleOf(from) : null;
    return Optional.ofNullable(
        module == null ? elements.getTypeElement(name) : elements.getTypeElement(module, name));
  }

  /** The kind of a type, or of the primitive that it boxes. */
  public static TypeKind unboxed(TypeMirror type) {
    return BOXES.getOrDefault(className(type), type.getKind());
  }

  public static boolean isNumeric(TypeMirror type) {
    TypeKind kind = unboxed(type);
    return kind.isPrimitive() && kind != TypeKind.BOOLEAN && kind != TypeKind.CHAR;
  }

  public static boolean isReal(TypeMirror type) {
    return unboxed(type) == TypeKind.DOUBLE || unboxed(type) == TypeKind.FLOAT;
  }

  public static boolean isEnum(TypeMirror type) {
    return classOf(type).filter(element -> element.getKind() == ElementKind.ENUM).isPresent();
  }

  public static boolean isArray(TypeMirror type) {
    return type.getKind() == TypeKind.ARRAY;
  }

  public static TypeMirror component(TypeMirror array) {
    return ((ArrayType) array).getComponentType();
  }

  /** What an array of any depth holds, or the type itself. */
  public static TypeMirror leaf(TypeMirror type) {
    return isArray(type) ? leaf(component(type)) : type;
  }

  public static int depth(TypeMirror type) {
    return isArray(type) ? 1 + depth(component(type)) : 0;
  }

  static int constantCount(TypeMirror enumType) {
    return (int)
        classOf(enumType).stream()
            .flatMap(element -> element.getEnclosedElements().stream())
            .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
            .count();
  }

  /** The first type argument that a type gives a generic supertype, such as a list's elements. */
  public static Optional<TypeMirror> argumentOf(TypeMirror type, String supertype, Types types) {
    if (type.getKind() != TypeKind.DECLARED) {
      return Optional.empty();
    }
    if (className(type).equals(supertype)) {
      DeclaredType declared = (DeclaredType) type;
      List<? extends TypeMirror> arguments = declared.getTypeArguments();
      TypeMirror unknown =
          types.erasure(((TypeElement) declared.asElement()).getTypeParameters().get(0).asType());
      TypeMirror argument = arguments.isEmpty() ? unknown : arguments.get(0);
      if (argument instanceof WildcardType wildcard) {
        return Optional.of(Objects.requireNonNullElse(wildcard.getExtendsBound(), unknown));
      }
      return Optional.of(argument);
    }
    return types.directSupertypes(type).stream()
        .flatMap(parent -> argumentOf(parent, supertype, types).stream())
        .findFirst();
  }

  /** A type as a message names it. */
  public static String show(TypeMirror type) {
    return type.toString().replaceAll("\\b[a-z][a-z0-9_]*\\.", "");
  }
}
