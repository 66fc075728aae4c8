package dev.recourse.processor.analysis;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import dev.recourse.processor.messages.Message;
import dev.recourse.processor.model.Mirrors;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import org.jspecify.annotations.Nullable;

/** The binding times of stream pipelines. One is traced from where it first needs a variable. */
final class Pipelines {
  private static final Set<String> MAPS =
      Set.of("map", "mapToInt", "mapToLong", "mapToDouble", "mapToObj");
  private static final Set<String> FLAT_MAPS =
      Set.of("flatMap", "flatMapToInt", "flatMapToLong", "flatMapToDouble");
  private static final Set<String> TESTS = Set.of("filter", "anyMatch", "allMatch", "noneMatch");
  private static final Set<String> STEPS =
      Set.of(
          "boxed",
          "asLongStream",
          "asDoubleStream",
          "sequential",
          "parallel",
          "min",
          "max",
          "average");
  private static final Set<String> RESULTS =
      Set.of("sum", "count", "get", "getAsInt", "getAsLong", "getAsDouble", "orElseThrow");
  private static final String NATURAL_ORDER =
      "java\\.lang\\.(Integer|Long|Double|Comparable)\\.compare(To)?|java\\.util\\.Comparator\\.naturalOrder";

  private final Walk walk;

  Pipelines(Walk walk) {
    this.walk = walk;
  }

  /** The elements of a stream that is traced or plain data, and null for any other. */
  private Call.@Nullable Step state(Operand stream) {
    Call call = stream.tree() == null ? null : walk.variant.call(stream.tree());
    if (call != null && call.form() instanceof Call.Step step) {
      return step.open() ? step : null;
    }
    boolean isOptional = Mirrors.className(stream.type()).startsWith("java.util.Optional");
    return stream.time().isData() && (Syntax.isStream(stream.type()) || isOptional)
        ? new Call.Step(Time.DATA, Time.DATA, true)
        : null;
  }

  /** Walks a step that takes a function, or gives nothing if the call is no such step. */
  Optional<Time> withFunction(
      MethodInvocationTree tree, ExecutableElement method, Operand receiver) {
    String name = method.getSimpleName().toString();
    Call.Step before = state(receiver);
    if (before != null && name.equals("reduce") && tree.getArguments().size() == 2) {
      return reduce(tree, method, receiver, before);
    }
    boolean flat = FLAT_MAPS.contains(name);
    if (before == null || !(flat || MAPS.contains(name) || TESTS.contains(name))) {
      return Optional.empty();
    }
    ExpressionTree function = Syntax.bare(tree.getArguments().get(0));
    Tree body = function instanceof LambdaExpressionTree lambda ? lambda.getBody() : function;
    if (!Syntax.isFunction(function) || (flat && body instanceof BlockTree)) {
      return Optional.empty();
    }
    int problems = walk.variant.problems.size();
    Time[] result = {Time.DATA};
    Time needed =
        walk.measure(
            () ->
                result[0] =
                    walk.under(
                        before.control(),
                        () -> walk.functions.apply(function, before.element(), flat)));
    Call.Step inner = null;
    if (flat) {
      inner =
          state(new Operand(Syntax.bare((ExpressionTree) body), null, walk.type(tree), result[0]));
    }
    if ((receiver.time().isData() && needed.join(result[0].contents()).isData())
        || (flat && inner == null)) {
      walk.variant.problems.subList(problems, walk.variant.problems.size()).clear();
      return Optional.empty();
    }
    Call.Step after =
        inner != null
            ? new Call.Step(inner.element(), before.control().join(inner.control()), true)
            : MAPS.contains(name)
                ? new Call.Step(result[0], before.control(), true)
                : new Call.Step(
                    before.element(), before.control().join(result[0]), name.equals("filter"));
    List<Operand> arguments = List.of(new Operand(function, null, walk.type(function), needed));
    walk.variant.calls.put(
        tree, new Call(tree, method, receiver, arguments, walk.type(tree), null, after));
    return Optional.of(timeOf(after).join(needed).join(receiver.time().scalar()));
  }

  private Optional<Time> reduce(
      MethodInvocationTree tree, ExecutableElement method, Operand receiver, Call.Step before) {
    Operand identity = walk.expressions.operand(tree.getArguments().get(0));
    ExpressionTree function = Syntax.bare(tree.getArguments().get(1));
    if (!Syntax.isFunction(function) || !Mirrors.unboxed(walk.type(tree)).isPrimitive()) {
      return Optional.empty();
    }
    Fact carried = walk.analyzer.site(function).leaves;
    carried.raise(
        identity
            .time()
            .join(before.element())
            .join(before.control())
            .join(receiver.time())
            .scalar());
    Time needed =
        walk.measure(
            () ->
                walk.under(
                    before.control(), () -> walk.functions.apply(function, carried.time(), false)));
    carried.raise(needed);
    if (carried.time().isData()) {
      return Optional.empty();
    }
    List<Operand> arguments =
        List.of(identity, new Operand(function, null, walk.type(function), needed));
    Call call =
        new Call(tree, method, receiver, arguments, walk.type(tree), null, Call.Simple.JAVA);
    return Optional.of(record(call, new Call.Step(carried.time(), before.control(), false)));
  }

  /** Whether the one argument of a stream's min or max orders numbers by their size. */
  private boolean isNaturalOrder(Call call) {
    Call comparator =
        call.arguments().size() == 1
            ? walk.variant.calls.get(call.arguments().get(0).tree())
            : null;
    return comparator != null
        && (comparator.owner() + "." + comparator.name()).matches(NATURAL_ORDER)
        && Mirrors.argumentOf(call.type(), "java.util.Optional", walk.source.types())
            .filter(Mirrors::isNumeric)
            .isPresent();
  }

  private static Time timeOf(Call.Step step) {
    return Time.TRACED
        .join(step.element().scalar())
        .join(step.element().contents())
        .join(step.control());
  }

  /**
   * The time of a source of a traced stream or of a step without a function, if the call is one.
   */
  Optional<Time> resolve(Call call) {
    Operand receiver = call.receiver();
    if (receiver == null) {
      return source(call);
    }
    boolean isData = call.operands().stream().allMatch(operand -> operand.time().isData());
    Call.Step before = isData ? null : state(receiver);
    if (before == null) {
      return Optional.empty();
    }
    String name = call.name();
    boolean bare = call.arguments().isEmpty() || isNaturalOrder(call);
    if (bare
        && name.equals("toArray")
        && !before.control().varies()
        && Mirrors.component(call.type()).getKind().isPrimitive()) {
      record(call, new Call.Step(before.element(), before.control(), false));
      return Optional.of(
          walk.expressions.filled(
              call.tree(), call.type(), List.of(before.element().join(Time.TRACED))));
    }
    if (!(bare && (STEPS.contains(name) || RESULTS.contains(name))) && !name.equals("orElse")) {
      return Optional.empty();
    }
    Time element =
        call.arguments().stream().map(Operand::time).reduce(before.element(), Time::join);
    boolean reduces = Set.of("min", "max", "average").contains(name);
    element = reduces ? element.join(before.control()).join(Time.TRACED) : element;
    return Optional.of(
        record(call, new Call.Step(element, before.control(), STEPS.contains(name)))
            .join(receiver.time().scalar()));
  }

  private Time record(Call call, Call.Step step) {
    walk.variant.calls.put(call.tree(), call.as(step));
    return timeOf(step);
  }

  private Optional<Time> source(Call call) {
    if (!Syntax.isStream(call.type())
        || !call.owner().startsWith("java.util.")
        || call.arguments().isEmpty()) {
      return Optional.empty();
    }
    Operand first = call.arguments().get(0);
    Time all =
        call.arguments().stream()
            .map(a -> a.time().scalar().join(a.time().contents()))
            .reduce(Time.DATA, Time::join);
    if (all.isData()) {
      return Optional.empty();
    }
    Time element;
    Time bounds = Time.DATA;
    if (call.name().startsWith("range")) {
      element = Time.DATA;
      bounds = all;
    } else if (!call.name().equals("stream") && !call.name().equals("of")) {
      return Optional.empty();
    } else if (call.packed() == null
        && Mirrors.isArray(call.method().getParameters().get(0).asType())) {
      element = first.time().element(Mirrors.depth(first.type()) > 1);
      bounds =
          call.arguments().stream()
              .skip(1)
              .map(Operand::time)
              .reduce(walk.expressions.size(call.tree(), first.time()), Time::join);
    } else {
      element = call.arguments().stream().map(Operand::time).reduce(Time.DATA, Time::join);
    }
    if (bounds.varies()) {
      if (!all.isDecided()) {
        return Optional.empty();
      }
      walk.problem(call.tree(), Message.LOOP_SOURCE, bounds.describe());
    }
    return Optional.of(record(call, new Call.Step(element, Time.DATA, true)));
  }
}
