package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.Tree;
import dev.recourse.processor.analysis.Call;
import dev.recourse.processor.analysis.Local;
import dev.recourse.processor.analysis.Operand;
import dev.recourse.processor.analysis.Syntax;
import dev.recourse.processor.analysis.Time;
import dev.recourse.processor.analysis.Variant;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.lang.model.type.TypeMirror;

/** Writes the calls that are traced: of twins, of operations on terms, and of stream steps. */
final class TermCalls {
  private final TwinWriter out;

  TermCalls(TwinWriter out) {
    this.out = out;
  }

  CodeBlock write(Call call) {
    List<Operand> operands = call.operands();
    if (call.form() instanceof Call.Twin twin) {
      return twin(call, twin);
    } else if (call.form() instanceof Call.Step) {
      return call.receiver() == null ? source(call) : step(call, call.receiver());
    } else if (call.form() instanceof Call.Operator operator) {
      TypeMirror type = call.receiver() == null ? call.type() : call.receiver().type();
      CodeBlock other = operands.size() == 1 ? Code.of("") : out.terms.value(operands.get(1), type);
      CodeBlock term =
          Code.of("$L.$L($L)", out.terms.term(operands.get(0), type), operator.name(), other);
      return call.name().equals("sum") ? out.terms.named(term, call.tree(), type) : term;
    } else if (call.form() == Call.Simple.CONVERSION) {
      return out.terms.term(operands.get(0), out.terms.unboxed(call.type()));
    } else if (call.form() == Call.Simple.ELEMENT) {
      return Code.of(
          "trace.get($L, $L)",
          out.terms.value(operands.get(0), operands.get(0).type()),
          argument(call, 0));
    }
    CodeBlock term = library(call);
    return call.name().equals("sum") ? out.terms.named(term, call.tree(), call.type()) : term;
  }

  private CodeBlock argument(Call call, int position) {
    return out.terms.vararg(
        call.arguments().get(position), JavaCalls.parameterType(call, position));
  }

  private CodeBlock packed(Call call, Time time) {
    int fixed = call.method().getParameters().size() - 1;
    TypeMirror type = out.access.types.erasure(call.method().getParameters().get(fixed).asType());
    return out.arrays.of(
        type, call.arguments().subList(fixed, call.arguments().size()), !time.contents().isData());
  }

  private CodeBlock library(Call call) {
    List<CodeBlock> arguments = new ArrayList<>();
    if (call.receiver() != null) {
      arguments.add(out.terms.vararg(call.receiver(), call.receiver().type()));
    }
    if (call.packed() != null) {
      arguments.add(packed(call, call.packed()));
    } else {
      IntStream.range(0, call.arguments().size()).forEach(i -> arguments.add(argument(call, i)));
    }
    return Code.of("trace.library($S, $L)", call.name(), Code.list(arguments));
  }

  private CodeBlock twin(Call call, Call.Twin twin) {
    Operand receiver = call.receiver();
    TypeMirror owner = Hierarchy.owner(call.method()).asType();
    if (receiver == null || !twin.split()) {
      return invoke(call, twin, receiver == null ? List.of() : List.of(pass(receiver, owner)));
    }
    CodeBlock candidates = out.terms.value(receiver, owner);
    CodeBlock each = Code.of("$L", out.names.fresh("each"));
    return Code.of(
        "trace.split($L, $L -> $L)",
        candidates,
        each,
        out.names.inLambda(() -> invoke(call, twin, List.of(out.access.cast(owner, each)))));
  }

  private CodeBlock invoke(Call call, Call.Twin twin, List<CodeBlock> receiver) {
    List<CodeBlock> arguments = new ArrayList<>(receiver);
    int fixed =
        call.packed() == null ? call.arguments().size() : call.method().getParameters().size() - 1;
    for (int i = 0; i < fixed; i++) {
      arguments.add(pass(call.arguments().get(i), JavaCalls.parameterType(call, i)));
    }
    if (call.packed() != null) {
      arguments.add(packed(call, call.packed()));
    }
    return Code.of("$L(trace$L)", out.twins.name(twin.targets()), Code.more(arguments));
  }

  private CodeBlock pass(Operand operand, TypeMirror type) {
    return operand.time().isData()
        ? out.access.coerce(out.java.write(operand), operand.type(), type)
        : out.terms.value(operand, type);
  }

  private CodeBlock source(Call call) {
    List<Operand> arguments = call.arguments();
    CodeBlock elements;
    if (call.name().startsWith("range")) {
      TypeName owner = out.access.name(call.type());
      elements =
          Code.of(
              "$T.$L($L, $L)",
              owner,
              call.name(),
              out.terms.known(arguments.get(0)),
              out.terms.known(arguments.get(1)));
    } else if (call.packed() != null || !Mirrors.isArray(JavaCalls.parameterType(call, 0))) {
      List<CodeBlock> values =
          IntStream.range(0, arguments.size()).mapToObj(i -> argument(call, i)).toList();
      elements =
          Code.of("trace.array(new $T[$L], $L)", Object.class, arguments.size(), Code.list(values));
    } else {
      elements =
          arguments.size() == 1
              ? out.terms.value(arguments.get(0), arguments.get(0).type())
              : library(call);
    }
    return Code.of("trace.stream($L)", elements);
  }

  /** A stream, or the optional that one gives, as a pipeline of the tracer. */
  private CodeBlock pipeline(Tree tree) {
    Call call = out.variant.call(tree);
    if (call != null && call.form() instanceof Call.Step) {
      return write(call);
    }
    return Code.of(
        "trace.stream($L)",
        call != null ? out.javaCalls.value(call) : out.java.write((ExpressionTree) tree));
  }

  private CodeBlock step(Call call, Operand receiver) {
    CodeBlock before =
        receiver.tree() == null
            ? Code.of("trace.stream($L)", out.java.write(receiver))
            : pipeline(receiver.tree());
    String name = call.name();
    return switch (name) {
      case "boxed", "sequential", "parallel" -> before;
      case "asLongStream", "asDoubleStream" ->
          Code.of(
              "$1L.map($2L -> trace.of($2L).to($3L.class))",
              before,
              out.names.fresh("each"),
              name.equals("asLongStream") ? "long" : "double");
      case "min", "max", "average", "count" -> Code.of("$L.$L()", before, name);
      case "sum" ->
          out.terms.named(
              Code.of("$L.sum($L)", before, out.access.classOf(call.type())),
              call.tree(),
              call.type());
      case "toArray" ->
          Code.of("$L.toArray($L)", before, out.access.classOf(Mirrors.component(call.type())));
      case "orElse" -> Code.of("$L.orElse($L)", before, argument(call, 0));
      case "reduce" -> {
        ExpressionTree function = Objects.requireNonNull(call.arguments().get(1).tree());
        yield Code.of("$L.reduce($L, $L)", before, argument(call, 0), function(function, false));
      }
      case "get", "getAsInt", "getAsLong", "getAsDouble", "orElseThrow" ->
          Code.of("$L.orElseThrow()", before);
      default -> {
        ExpressionTree function = Objects.requireNonNull(call.arguments().get(0).tree());
        yield Code.of(
            "$L\n$>$>.$L($L)$<$<",
            before,
            name.replaceAll("To.*", ""),
            function(function, name.startsWith("flat")));
      }
    };
  }

  /** A function of elements, each of which comes as a term or as a plain object. */
  private CodeBlock function(ExpressionTree function, boolean givesStream) {
    List<Local> parameters = out.javaCalls.parameters(function);
    List<String> names = parameters.stream().map(out.names::ofParameter).toList();
    TypeMirror result =
        Syntax.functionalMethod(out.type(function), out.access.elements).getReturnType();
    Tree body = function instanceof LambdaExpressionTree lambda ? lambda.getBody() : function;
    Supplier<CodeBlock> writing =
        () -> {
          CodeBlock copies =
              out.statements.receive(
                  parameters,
                  names,
                  (local, name) ->
                      local.time().isData()
                          ? out.access.cast(local.type(), name)
                          : Code.of("trace.of($L)", name));
          CodeBlock value = body(body, result, givesStream);
          return copies.isEmpty() ? value : Code.braces(Code.of("$Lreturn $L;\n", copies, value));
        };
    return Code.of(
        names.size() == 1 ? "$L -> $L" : "($L) -> $L",
        String.join(", ", names),
        out.names.inLambda(writing));
  }

  private CodeBlock body(Tree body, TypeMirror result, boolean givesStream) {
    if (body instanceof BlockTree block) {
      out.resultTypes.put(block, result);
      return Code.of(
          "trace.block($L)",
          out.withExit(
              new Variant.Target(block, false),
              "result",
              () -> out.statements.all(block.getStatements())));
    } else if (givesStream) {
      return pipeline(Syntax.bare((ExpressionTree) body));
    } else if (!(body instanceof MemberReferenceTree)) {
      return out.terms.value((ExpressionTree) body, result);
    }
    MemberReferenceTree reference = (MemberReferenceTree) body;
    Call call = Objects.requireNonNull(out.variant.call(reference));
    CodeBlock term;
    if (out.variant.isOpaque(reference)) {
      term = out.opaque.write(reference, call.type(), () -> out.javaCalls.value(call));
    } else {
      term =
          call.form() == Call.Simple.JAVA
              ? Code.of("trace.of($L)", out.javaCalls.value(call))
              : write(call);
    }
    boolean converts = result.getKind().isPrimitive() && result.getKind() != call.type().getKind();
    return converts ? Code.of("$L.to($L)", term, out.access.classOf(result)) : term;
  }
}
