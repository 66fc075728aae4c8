package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** What the generated class can name, and how it gets at the rest. */
final class Access {
  final Elements elements;
  final Types types;
  private final String packageName;
  private final Constants constants;

  Access(Elements elements, Types types, String packageName, Constants constants) {
    this.elements = elements;
    this.types = types;
    this.packageName = packageName;
    this.constants = constants;
  }

  private boolean permits(Element element) {
    Set<Modifier> modifiers = element.getModifiers();
    return modifiers.contains(Modifier.PUBLIC)
        || (!modifiers.contains(Modifier.PRIVATE)
            && elements.getPackageOf(element).getQualifiedName().contentEquals(packageName));
  }

  boolean canName(TypeElement type) {
    return permits(type)
        && (type.getNestingKind() == NestingKind.TOP_LEVEL
            || (type.getNestingKind() == NestingKind.MEMBER && canName(Hierarchy.owner(type))));
  }

  boolean canName(TypeMirror type) {
    return Mirrors.classOf(Mirrors.leaf(type)).map(this::canName).orElse(true);
  }

  /** Whether a member can be used in plain Java on a receiver of the given type. */
  boolean canUse(Element member, TypeMirror receiver) {
    boolean onArray = Mirrors.isArray(receiver);
    return onArray
        || (permits(member)
            && (canName(Hierarchy.owner(member))
                || (canName(receiver) && Hierarchy.isPlatform(Hierarchy.owner(member))))
            && (!(member instanceof ExecutableElement method)
                || method.getParameters().stream()
                    .allMatch(parameter -> canName(parameter.asType()))));
  }

  /** A type's erasure, or the nearest superclass of that which can be named. */
  TypeMirror visible(TypeMirror type) {
    if (type.getKind().isPrimitive() || type.getKind() == TypeKind.VOID) {
      return type.getKind() == TypeKind.VOID ? type : types.getPrimitiveType(type.getKind());
    } else if (Mirrors.isArray(type)) {
      return types.getArrayType(visible(Mirrors.component(type)));
    }
    TypeMirror erased =
        type.getKind() == TypeKind.NULL || type.getKind() == TypeKind.NONE
            ? type
            : types.erasure(type);
    if (Mirrors.isArray(erased)) {
      return visible(erased);
    }
    TypeElement element =
        Mirrors.classOf(erased).orElseGet(() -> elements.getTypeElement("java.lang.Object"));
    return canName(element) ? types.erasure(element.asType()) : visible(element.getSuperclass());
  }

  TypeName name(TypeMirror type) {
    return TypeName.get(visible(type));
  }

  /** A cast, in parentheses so that anything may follow. The operand must need none. */
  CodeBlock cast(TypeMirror type, CodeBlock operand) {
    return Code.of("(($T) $L)", name(type), operand);
  }

  /** Casts only where erasure has lost what makes a value fit. */
  CodeBlock coerce(CodeBlock code, TypeMirror from, TypeMirror to) {
    boolean fits =
        from.getKind() == TypeKind.NULL
            || from.getKind().isPrimitive()
            || to.getKind() == TypeKind.VOID
            || types.isAssignable(visible(from), visible(to));
    return fits ? code : cast(to, Code.of("($L)", code));
  }

  /** The class object of a type. */
  CodeBlock classOf(TypeMirror type) {
    if (canName(type)) {
      return Code.of("$T.class", name(type));
    }
    return Mirrors.isArray(type)
        ? Code.of("$L.arrayType()", classOf(Mirrors.component(type)))
        : Code.of("SCHEMA.type($S)", binaryName(type));
  }

  String binaryName(TypeMirror type) {
    TypeMirror erased = types.erasure(type);
    if (Mirrors.isArray(erased)) {
      return binaryName(Mirrors.component(erased)) + "[]";
    }
    return Mirrors.classOf(erased)
        .map(element -> elements.getBinaryName(element).toString())
        .orElseGet(() -> erased.getKind().name().toLowerCase(Locale.ROOT));
  }

  /** The constant for a field, a method or a constructor. */
  CodeBlock member(Element member) {
    TypeElement owner = Hierarchy.owner(member);
    String ownerName = binaryName(owner.asType());
    String name = member.getSimpleName().toString();
    if (!(member instanceof ExecutableElement method)) {
      return constants.member(name, "field", List.of(ownerName, name));
    }
    boolean constructs = method.getKind() == ElementKind.CONSTRUCTOR;
    List<String> arguments = new ArrayList<>(List.of(ownerName, constructs ? "new" : name));
    if (constructs) {
      Hierarchy.enclosing(owner).ifPresent(outer -> arguments.add(binaryName(outer.asType())));
    }
    method.getParameters().forEach(each -> arguments.add(binaryName(each.asType())));
    return constants.member(constructs ? "new" + owner.getSimpleName() : name, "method", arguments);
  }

  /** The constant for {@code super.method()} in the caller's class. */
  CodeBlock inherited(TypeElement caller, ExecutableElement method) {
    return constants.inherited(method.getSimpleName(), binaryName(caller.asType()), member(method));
  }

  /** The constant for the field that holds the object around an inner class's. */
  CodeBlock enclosing(TypeElement inner) {
    return constants.member(
        "around" + inner.getSimpleName(), "enclosing", List.of(binaryName(inner.asType())));
  }

  CodeBlock literal(@Nullable Object value) {
    String text = value == null ? "null" : elements.getConstantExpression(value);
    boolean compound = value instanceof Number && !text.matches("[\\w.]+(E-\\d+[fF]?)?");
    return Code.of(compound ? "($L)" : "$L", text);
  }
}
