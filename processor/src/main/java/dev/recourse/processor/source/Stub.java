package dev.recourse.processor.source;

import dev.recourse.processor.model.Hierarchy;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;

/**
 * The declarations of a compiled class, written out as source. Only the signatures are ever read,
 * so its empty bodies need not compile.
 */
final class Stub extends ClassFile {
  private static final Set<Modifier> KEPT =
      Set.of(
          Modifier.PUBLIC,
          Modifier.PROTECTED,
          Modifier.PRIVATE,
          Modifier.ABSTRACT,
          Modifier.DEFAULT,
          Modifier.STATIC,
          Modifier.FINAL);

  private final Elements elements;
  private final Set<String> words;
  private final Consumer<TypeElement> mentioned;
  private final String text;

  /**
   * @param words what the sources name: other methods are left out, lest a whole library be
   *     followed
   * @param mentioned is told of each class that the stub names
   */
  Stub(TypeElement type, Elements elements, Set<String> words, Consumer<TypeElement> mentioned) {
    super(type.getQualifiedName().toString(), Kind.SOURCE);
    this.elements = elements;
    this.words = words;
    this.mentioned = mentioned;
    PackageElement home = elements.getPackageOf(type);
    text = (home.isUnnamed() ? "" : "package " + home.getQualifiedName() + ";\n") + declare(type);
  }

  @Override
  public String getCharContent(boolean ignoreEncodingErrors) {
    return text;
  }

  private String declare(TypeElement type) {
    ElementKind kind = type.getKind();
    String name = type.getSimpleName() + typeParameters(type);
    if (!Hierarchy.isPlatform(type)) {
      // A cast or a switch on a sealed type looks at them.
      type.getPermittedSubclasses().forEach(this::name);
    }
    String head =
        switch (kind) {
          case ANNOTATION_TYPE -> anyTarget() + "@interface " + name;
          case INTERFACE -> "interface " + name + list(" extends ", type.getInterfaces());
          case ENUM -> "enum " + name;
          case RECORD ->
              "record " + name + join(type.getRecordComponents(), this::variable, "(", ")");
          default -> "class " + name + " extends " + name(type.getSuperclass());
        };
    List<? extends Element> members = type.getEnclosedElements();
    List<? extends Element> constants =
        members.stream().filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT).toList();
    return modifiers(type)
        + head
        + (kind.isInterface() ? "" : list(" implements ", type.getInterfaces()))
        + join(constants, constant -> constant.getSimpleName().toString(), " {", ";\n")
        + members.stream().map(member -> member(type, member)).collect(Collectors.joining("\n"))
        + "}";
  }

  private static String anyTarget() {
    return Stream.of(
            "TYPE_USE",
            "TYPE",
            "FIELD",
            "METHOD",
            "PARAMETER",
            "CONSTRUCTOR",
            "LOCAL_VARIABLE",
            "RECORD_COMPONENT")
        .map(target -> "java.lang.annotation.ElementType." + target)
        .collect(Collectors.joining(", ", "@java.lang.annotation.Target({", "}) "));
  }

  private String member(TypeElement owner, Element member) {
    if (member instanceof TypeElement nested) {
      return member.getModifiers().contains(Modifier.PRIVATE) ? "" : declare(nested);
    }
    if (member.getKind() == ElementKind.FIELD && member instanceof VariableElement field) {
      Object value = field.getConstantValue();
      // An object's fields may lead to variables, whether or not they are named.
      boolean needed =
          field.getModifiers().contains(Modifier.STATIC)
              ? words.contains(field.getSimpleName().toString())
              : owner.getKind() != ElementKind.RECORD;
      String initial = value == null ? "null" : elements.getConstantExpression(value);
      return needed ? modifiers(field) + variable(field) + " = " + initial + ";" : "";
    }
    return member instanceof ExecutableElement method && isNeeded(owner, method)
        ? method(owner, method)
        : "";
  }

  private boolean isNeeded(TypeElement owner, ExecutableElement method) {
    String name = method.getSimpleName().toString();
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      return owner.getKind() != ElementKind.ENUM
          && words.contains(owner.getSimpleName().toString());
    }
    boolean implicit =
        owner.getKind() == ElementKind.ENUM && (name.equals("values") || name.equals("valueOf"));
    // A lambda stands for a method without naming it. Two, as the other may be equals.
    boolean mayBeLambda =
        owner.getKind().isInterface()
            && isAbstractMethod(method)
            && owner.getEnclosedElements().stream().filter(Stub::isAbstractMethod).count() <= 2;
    return method.getKind() == ElementKind.METHOD
        && !implicit
        && (words.contains(name) || mayBeLambda || !marks(method).isEmpty());
  }

  private static boolean isAbstractMethod(Element member) {
    return member.getKind() == ElementKind.METHOD
        && member.getModifiers().contains(Modifier.ABSTRACT);
  }

  private String method(TypeElement owner, ExecutableElement method) {
    String parameters = join(method.getParameters(), this::variable, "(", ")");
    return modifiers(method)
        + typeParameters(method)
        + (method.getKind() == ElementKind.CONSTRUCTOR
            ? owner.getSimpleName()
            : name(method.getReturnType()) + " " + method.getSimpleName())
        + (method.isVarArgs() ? parameters.replaceFirst("\\[]( [^ ]+)$", "...$1") : parameters)
        + list(" throws ", method.getThrownTypes())
        + (method.getDefaultValue() == null ? "" : " default {}")
        + (isAbstractMethod(method) ? ";" : " {}");
  }

  private String modifiers(Element element) {
    // javac gives an enum or a record its own, and refuses them if they are written.
    boolean implied =
        element.getKind() == ElementKind.ENUM || element.getKind() == ElementKind.RECORD;
    return marks(element)
        + element.getModifiers().stream()
            .filter(
                modifier ->
                    KEPT.contains(modifier)
                        && !(implied
                            && (modifier == Modifier.FINAL || modifier == Modifier.ABSTRACT)))
            .map(modifier -> modifier + " ")
            .collect(Collectors.joining());
  }

  /** Our own annotations, without their values: they say which compiled members are variables. */
  private String marks(Element element) {
    return element.getAnnotationMirrors().stream()
        .map(AnnotationMirror::getAnnotationType)
        .filter(
            type ->
                elements
                    .getPackageOf(type.asElement())
                    .getQualifiedName()
                    .contentEquals("dev.recourse.annotations"))
        .map(type -> "@" + name(type) + " ")
        .collect(Collectors.joining());
  }

  private String typeParameters(Parameterizable element) {
    return element.getTypeParameters().isEmpty()
        ? ""
        : join(element.getTypeParameters(), this::typeParameter, "<", ">");
  }

  private String typeParameter(TypeParameterElement parameter) {
    String bounds =
        parameter.getBounds().stream().map(this::name).collect(Collectors.joining(" & "));
    return parameter.getSimpleName() + (bounds.isEmpty() ? "" : " extends " + bounds);
  }

  private String variable(Element variable) {
    return name(variable.asType()) + " " + variable.getSimpleName();
  }

  private String name(TypeMirror type) {
    return switch (type.getKind()) {
      case ARRAY -> name(((ArrayType) type).getComponentType()) + "[]";
      case TYPEVAR -> ((TypeVariable) type).asElement().getSimpleName().toString();
      case WILDCARD -> wildcard((WildcardType) type);
      case DECLARED -> declared((DeclaredType) type);
      case ERROR, NONE -> "java.lang.Object";
      default -> type.getKind().name().toLowerCase(Locale.ROOT);
    };
  }

  private String wildcard(WildcardType type) {
    if (type.getSuperBound() != null) {
      return "? super " + name(type.getSuperBound());
    }
    return type.getExtendsBound() == null ? "?" : "? extends " + name(type.getExtendsBound());
  }

  private String declared(DeclaredType type) {
    TypeElement element = (TypeElement) type.asElement();
    mentioned.accept(element);
    return element.getQualifiedName()
        + (type.getTypeArguments().isEmpty()
            ? ""
            : join(type.getTypeArguments(), this::name, "<", ">"));
  }

  private String list(String keyword, List<? extends TypeMirror> types) {
    return types.isEmpty() ? "" : join(types, this::name, keyword, "");
  }

  private static <T> String join(
      List<? extends T> items, Function<T, String> text, String before, String after) {
    return items.stream().map(text).collect(Collectors.joining(", ", before, after));
  }
}
