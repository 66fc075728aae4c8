package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.Tree;
import dev.recourse.processor.analysis.Call;
import dev.recourse.processor.analysis.Local;
import dev.recourse.processor.analysis.Operand;
import dev.recourse.processor.analysis.Syntax;
import dev.recourse.processor.analysis.Variant;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Writes calls, lambdas and method references again as plain Java. */
final class JavaCalls {
  private final TwinWriter out;

  JavaCalls(TwinWriter out) {
    this.out = out;
  }

  /** A call whose result is used. */
  CodeBlock value(Call call) {
    if (!out.plain && call.form() != Call.Simple.JAVA) {
      CodeBlock traced = out.termCalls.write(call);
      return out.access.cast(
          call.type(), call.form() instanceof Call.Step ? traced : Code.of("$L.value()", traced));
    }
    CodeBlock code = write(call);
    return isReflective(call)
        ? out.access.cast(call.type(), code)
        : out.java.restored(code, call.method().getReturnType(), call.type());
  }

  private boolean isReflective(Call call) {
    TypeMirror owner = Hierarchy.owner(call.method()).asType();
    Operand receiver = call.receiver();
    boolean makesInner = receiver != null && call.method().getKind() == ElementKind.CONSTRUCTOR;
    return makesInner
        || call.isSuper()
        || !out.access.canUse(call.method(), receiver == null ? owner : receiver.type());
  }

  /** A call that Java accepts as a statement. */
  CodeBlock write(Call call) {
    out.opaque.reads(call.tree());
    ExecutableElement method = call.method();
    Operand receiver = call.receiver();

    if (isReflective(call)) {
      return reflective(call);
    } else if (method.getKind() == ElementKind.CONSTRUCTOR) {
      return Code.of("new $T($L)", out.access.name(call.type()), arguments(call));
    }
    CodeBlock target =
        receiver == null
            ? Code.of("$T", out.access.name(Hierarchy.owner(method).asType()))
            : receiver(call, receiver);
    return Code.of("$L.$L($L)", target, call.name(), arguments(call));
  }

  private CodeBlock receiver(Call call, Operand receiver) {
    CodeBlock code = out.java.primary(receiver);
    if (Mirrors.isArray(receiver.type())) {
      return code;
    }
    TypeMirror owner = Hierarchy.owner(call.method()).asType();
    TypeMirror visible = out.access.visible(receiver.type());
    if (!out.access.types.isSubtype(visible, out.access.visible(owner))) {
      return out.access.cast(owner, code);
    }
    boolean takesObjects =
        call.method().getParameters().stream()
            .anyMatch(each -> !each.asType().getKind().isPrimitive());
    return takesObjects && keepsArguments(receiver) ? out.access.cast(visible, code) : code;
  }

  /** Whether an operand may still have type arguments, which erased values would not fit. */
  private boolean keepsArguments(Operand operand) {
    ExpressionTree tree = operand.tree();
    return tree != null
        && !Syntax.isFunction(tree)
        && out.localNamed(tree) == null
        && Mirrors.classOf(operand.type())
            .filter(type -> !type.getTypeParameters().isEmpty())
            .isPresent();
  }

  /** The type to which an argument is passed. */
  static TypeMirror parameterType(Call call, int position) {
    List<? extends VariableElement> parameters = call.method().getParameters();
    int last = parameters.size() - 1;
    return call.packed() != null && position >= last
        ? Mirrors.component(parameters.get(last).asType())
        : parameters.get(position).asType();
  }

  private CodeBlock arguments(Call call) {
    List<CodeBlock> arguments = new ArrayList<>();
    for (Operand argument : call.arguments()) {
      TypeMirror wanted = parameterType(call, arguments.size());
      CodeBlock code =
          keepsArguments(argument)
              ? out.access.cast(argument.type(), out.java.primary(argument))
              : out.java.write(argument);
      // A bare null could match another overload once the other arguments are erased.
      arguments.add(
          argument.type().getKind() == TypeKind.NULL
              ? out.access.cast(wanted, code)
              : out.access.coerce(code, argument.type(), wanted));
    }
    return Code.list(arguments);
  }

  private CodeBlock reflective(Call call) {
    ExecutableElement method = call.method();
    List<CodeBlock> arguments = new ArrayList<>();
    if (method.getKind() == ElementKind.CONSTRUCTOR || call.receiver() == null) {
      arguments.add(Code.of("null"));
    }
    if (call.receiver() != null) {
      arguments.add(out.java.write(call.receiver()));
    }
    int fixed = call.packed() == null ? call.arguments().size() : method.getParameters().size() - 1;
    for (int i = 0; i < fixed; i++) {
      arguments.add(
          TermWriter.single(
              out.java.write(call.arguments().get(i)), call.arguments().get(i).type()));
    }
    if (call.packed() != null) {
      TypeMirror type = out.access.types.erasure(method.getParameters().get(fixed).asType());
      arguments.add(
          TermWriter.single(
              out.arrays.of(type, call.arguments().subList(fixed, call.arguments().size()), false),
              type));
    }
    CodeBlock member =
        call.isSuper()
            ? out.access.inherited(Hierarchy.owner(out.variant.method()), method)
            : out.access.member(method);
    return Code.of("$L.invoke($L)", member, Code.list(arguments));
  }

  /** The locals for the parameters of a lambda or a method reference. */
  List<Local> parameters(ExpressionTree function) {
    if (function instanceof LambdaExpressionTree lambda) {
      return lambda.getParameters().stream().map(out::local).toList();
    }
    int count =
        Syntax.functionalMethod(out.type(function), out.access.elements).getParameters().size();
    return IntStream.range(0, count)
        .mapToObj(i -> out.variant.local(Variant.parameterOf((MemberReferenceTree) function, i)))
        .toList();
  }

  /** A lambda or a method reference, as a lambda of the erased interface. */
  CodeBlock function(ExpressionTree function) {
    TypeMirror type = out.type(function);
    ExecutableElement functional = Syntax.functionalMethod(type, out.access.elements);
    List<Local> parameters = parameters(function);
    List<String> names = parameters.stream().map(out.names::ofParameter).toList();
    BiFunction<Local, CodeBlock, CodeBlock> typed =
        (local, name) ->
            local.type().getKind().isPrimitive() ? name : out.access.cast(local.type(), name);
    Supplier<CodeBlock> writing =
        () ->
            body(
                function,
                functional.getReturnType(),
                out.statements.receive(parameters, names, typed));
    CodeBlock body =
        out.withPlain(true, () -> out.opaque.unhoisted(() -> out.names.inLambda(writing)));
    return out.access.cast(type, Code.of("($L) -> $L", String.join(", ", names), body));
  }

  private CodeBlock body(ExpressionTree function, TypeMirror result, CodeBlock prologue) {
    Tree body = function instanceof LambdaExpressionTree lambda ? lambda.getBody() : function;
    if (body instanceof BlockTree block) {
      out.resultTypes.put(block, result);
      return Code.braces(
          Code.sequence(List.of(prologue, out.statements.all(block.getStatements()))));
    }
    boolean isVoid = result.getKind() == TypeKind.VOID;
    CodeBlock code;
    if (body.equals(function)) {
      Call call = out.variant.call(function);
      code =
          call == null
              ? arrayMaker((MemberReferenceTree) function)
              : isVoid ? write(call) : value(call);
    } else {
      code =
          isVoid
              ? out.statements.effect((ExpressionTree) body)
              : out.java.as((ExpressionTree) body, result);
    }
    return prologue.isEmpty()
        ? code
        : Code.braces(Code.of("$L$L$L;\n", prologue, isVoid ? "" : "return ", code));
  }

  /** What {@code int[]::new} does. */
  private CodeBlock arrayMaker(MemberReferenceTree reference) {
    TypeMirror type = out.type(reference.getQualifierExpression());
    CodeBlock size = out.names.use(parameters(reference).get(0)).code();
    return out.access.cast(
        type,
        Code.of(
            "$T.newInstance($L, $L)",
            java.lang.reflect.Array.class,
            out.access.classOf(Mirrors.component(type)),
            size));
  }
}
