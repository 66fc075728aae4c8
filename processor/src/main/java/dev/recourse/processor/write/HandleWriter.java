package dev.recourse.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import dev.recourse.processor.model.Model;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * Writes the methods that give handles, and a class of such methods for each kind of domain object.
 */
final class HandleWriter {
  /** The names that a static import could not call, or that the generated class uses itself. */
  private static final Set<String> RESERVED = Set.of("yield", "of");

  private final Model model;
  private final Hierarchy hierarchy;
  private final Access access;
  private final ClassName generated;
  private final Map<TypeElement, ClassName> classes = new LinkedHashMap<>();
  private final Set<String> classNames;

  HandleWriter(Model model, Hierarchy hierarchy, Access access, ClassName generated) {
    this.model = model;
    this.hierarchy = hierarchy;
    this.access = access;
    this.generated = generated;
    classNames = new HashSet<>(Set.of(generated.simpleName()));
  }

  void addTo(TypeSpec.Builder type) {
    type.addMethods(methods(model.type(), true));
    for (int i = 0; i < classes.size(); i++) {
      TypeElement holder = List.copyOf(classes.keySet()).get(i);
      type.addType(
          TypeSpec.classBuilder(Objects.requireNonNull(classes.get(holder)))
              .addJavadoc("The variables of one {@code $L}.\n", holder.getSimpleName())
              .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
              .addField(String.class, "path", Modifier.PRIVATE, Modifier.FINAL)
              .addMethod(
                  MethodSpec.constructorBuilder()
                      .addModifiers(Modifier.PRIVATE)
                      .addParameter(String.class, "path")
                      .addStatement("this.path = path")
                      .build())
              .addMethods(methods(holder, false))
              .build());
    }
  }

  /** The methods for a class's fields, and for those that only a domain class's subclasses have. */
  private List<MethodSpec> methods(TypeElement holder, boolean isRoot) {

    List<MethodSpec> methods = new ArrayList<>();
    Set<String> fieldNames = new HashSet<>();
    List<TypeElement> family = isRoot ? List.of(holder) : hierarchy.family(holder);
    family.forEach(
        type ->
            hierarchy
                .fields(type)
                .forEach(field -> fieldNames.add(field.getSimpleName().toString())));
    Set<String> written = new HashSet<>();
    for (TypeElement type : family) {
      for (VariableElement field : hierarchy.fields(type)) {
        String name = field.getSimpleName().toString();
        Shape shape = shape(field, access.types.asMemberOf((DeclaredType) type.asType(), field));
        if (shape == null || !written.add(name)) {
          continue;
        }
        boolean special = Code.OBJECT_METHODS.contains(name) || RESERVED.contains(name);
        if (!Code.OBJECT_METHODS.contains(name) && !(special && isRoot)) {
          methods.add(method(name, name, shape, isRoot));
        }
        if (special) {
          String escaped = name + "_";
          while (fieldNames.contains(escaped)) {
            escaped += "_";
          }
          methods.add(method(escaped, name, shape, isRoot));
        }
      }
    }
    return methods;
  }

  /** How many indices lead from a field to what, which is a handle or else a class of them. */
  private record Shape(int depth, TypeName result, boolean isHandle) {}

  private @Nullable Shape shape(VariableElement field, TypeMirror type) {
    if (Hierarchy.isVariable(field)) {
      return new Shape(Mirrors.depth(field.asType()), handleType(Mirrors.leaf(type)), true);
    }
    int depth = 0;
    TypeMirror element = type;
    for (Optional<TypeMirror> inner = inner(element); inner.isPresent(); inner = inner(element)) {
      element = inner.get();
      depth++;
    }
    TypeElement holder = Mirrors.classOf(element).orElse(null);
    if (holder == null
        || Hierarchy.isStatic(field)
        || hierarchy.family(holder).stream()
            .allMatch(each -> hierarchy.variablesBehind(each).isEmpty())) {
      return null;
    }
    ClassName name =
        classes.computeIfAbsent(
            holder,
            key -> generated.nestedClass(Code.fresh(key.getSimpleName() + "Handles", classNames)));
    return new Shape(depth, name, false);
  }

  private Optional<TypeMirror> inner(TypeMirror type) {
    if (Mirrors.isArray(type)) {
      return Optional.of(Mirrors.component(type));
    }
    return Mirrors.classOf(type)
        .filter(Hierarchy::isPlatform)
        .flatMap(
            container ->
                Mirrors.argumentOf(type, "java.util.Collection", access.types)
                    .or(() -> valuesOf(type)));
  }

  private Optional<TypeMirror> valuesOf(TypeMirror map) {
    List<? extends TypeMirror> arguments =
        map instanceof DeclaredType declared ? declared.getTypeArguments() : List.of();
    return arguments.size() == 2 && Mirrors.className(map).endsWith("Map")
        ? Optional.of(arguments.get(1))
        : Optional.empty();
  }

  private TypeName handleType(TypeMirror leaf) {
    return switch (Mirrors.unboxed(leaf)) {
      case INT -> Api.runtime("IntHandle");
      case LONG -> Api.runtime("LongHandle");
      case DOUBLE -> Api.runtime("DoubleHandle");
      case BOOLEAN -> Api.runtime("BooleanHandle");
      default -> ParameterizedTypeName.get(Api.runtime("Handle"), valueType(leaf).box());
    };
  }

  /** A type with its arguments, as far as a static method can name them. */
  private TypeName valueType(TypeMirror type) {
    TypeMirror visible = access.visible(type);
    int count =
        Mirrors.classOf(visible).map(element -> element.getTypeParameters().size()).orElse(0);
    if (count == 0) {
      return TypeName.get(visible);
    }
    List<? extends TypeMirror> given =
        type.getKind() == TypeKind.DECLARED && access.canName(type)
            ? ((DeclaredType) type).getTypeArguments()
            : List.of();
    TypeName[] arguments = new TypeName[count];
    for (int i = 0; i < count; i++) {
      boolean exact =
          i < given.size()
              && Mirrors.leaf(given.get(i)).getKind() != TypeKind.TYPEVAR
              && given.get(i).getKind() != TypeKind.WILDCARD
              && access.canName(given.get(i));
      arguments[i] = exact ? valueType(given.get(i)) : WildcardTypeName.subtypeOf(Object.class);
    }
    return ParameterizedTypeName.get((ClassName) TypeName.get(visible), arguments);
  }

  private static MethodSpec method(String name, String field, Shape shape, boolean isRoot) {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(name).addModifiers(Modifier.PUBLIC).returns(shape.result());
    CodeBlock.Builder path = CodeBlock.builder().add(isRoot ? "" : "path + ");
    String text = (isRoot ? "" : ".") + field;
    StringBuilder shown = new StringBuilder(field);
    for (int i = 0; i < shape.depth(); i++) {
      String index = i < 3 ? "ijk".substring(i, i + 1) : "i" + i;
      method.addParameter(int.class, index);
      path.add("$S + $L + ", text + "[", index);
      shown.append('[').append(index).append(']');
      text = "]";
    }
    path.add("$S", text);
    if (isRoot) {
      method.addModifiers(Modifier.STATIC);
    }
    if (!shape.isHandle()) {
      return method
          .addJavadoc("The variables of {@code $L}.\n", shown)
          .addStatement("return new $T($L)", shape.result(), path.build())
          .build();
    }
    TypeName kind =
        shape.result() instanceof ParameterizedTypeName generic
            ? generic.rawType()
            : shape.result();
    return method
        .addJavadoc("The handle of {@code $L}.\n", shown)
        .addStatement("return $T.handle($T.class, $L)", Api.SCHEMA, kind, path.build())
        .build();
  }
}
