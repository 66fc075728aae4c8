package dev.recourse.processor.analysis;

import dev.recourse.processor.messages.Message;
import dev.recourse.processor.model.Mirrors;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** The library methods that terms and the tracer know themselves. */
final class Intrinsics {
  private static final String NUMBERS = "java\\.lang\\.(Math|StrictMath|Integer|Long|Double)";
  private static final String BOXES = "java\\.lang\\.(Number|Integer|Long|Double|Boolean)";
  private static final Set<String> OPERATORS =
      Set.of("min", "max", "abs", "floorDiv", "floorMod", "sum");

  private final Walk walk;

  private Intrinsics(Walk walk) {
    this.walk = walk;
  }

  /** The time of a call, if it is to one of these methods and needs tracing. */
  static Optional<Time> resolve(Walk walk, Call call) {
    return Optional.ofNullable(new Intrinsics(walk).resolve(call));
  }

  private @Nullable Time resolve(Call call) {
    String name = call.name();
    String owner = call.owner();
    List<Operand> operands = call.operands();
    Time values = operands.stream().map(each -> each.time().scalar()).reduce(Time.DATA, Time::join);
    Time all = operands.stream().map(each -> each.time().contents()).reduce(values, Time::join);
    if (owner.equals("java.util.Arrays") && name.equals("fill")) {
      return write(call, operands.get(0), operands.get(operands.size() - 1).time().join(values));
    } else if (owner.equals("java.lang.System") && name.equals("arraycopy")) {
      Operand from = operands.get(0);
      return write(
          call, operands.get(2), from.time().element(Mirrors.depth(from.type()) > 1).join(values));
    } else if (all.isData()) {
      return null;
    }
    Operand first = operands.get(0);
    if (owner.matches(NUMBERS)
        && OPERATORS.contains(name)
        && call.type().getKind() != TypeKind.FLOAT) {
      return as(call, new Call.Operator(name.equals("sum") ? "plus" : name), values);
    } else if (isConversion(call)) {
      walk.expressions.checkConversion(call.tree(), values, first.type(), call.type());
      return as(call, Call.Simple.CONVERSION, values);
    } else if (name.equals("equals")
        && operands.size() == 2
        && operands.stream().allMatch(each -> Mirrors.isEnum(each.type()))) {
      return as(call, new Call.Operator("equalTo"), values);
    } else if (name.equals("get")
        && isList(first)
        && (first.time().isData() || values.isDecided())) {
      Time list = Mirrors.isArray(call.type()) ? Time.of(walk.analyzer.sharedData) : Time.DATA;

      return as(call, Call.Simple.ELEMENT, list.join(values));
    } else if (owner.equals("dev.recourse.runtime.Constraints")) {
      boolean unlisted =
          operands.stream()
              .anyMatch(
                  each ->
                      Mirrors.isArray(each.type())
                          && each.time().varies()
                          && each.time().sites().isEmpty());
      return unlisted && !all.isDecided() ? null : as(call, Call.Simple.LIBRARY, all);
    }
    return Mirrors.isArray(first.type()) && !first.time().sites().isEmpty()
        ? onArray(call, all)
        : null;
  }

  private @Nullable Time onArray(Call call, Time all) {
    Operand array = call.operands().get(0);
    boolean utility = call.owner().equals("java.util.Arrays");
    if (utility
        && call.name().equals("equals")
        && call.arguments().size() == 2
        && all.isDecided()) {
      return Mirrors.component(array.type()).getKind().isPrimitive()
          ? as(call, Call.Simple.LIBRARY, all)
          : null;
    }
    boolean copies = utility ? call.name().startsWith("copyOf") : call.name().equals("clone");
    if (!copies
        || call.operands().stream()
            .skip(1)
            .anyMatch(each -> each.time().varies() || each.type().getKind() == TypeKind.DECLARED)) {
      return null;
    }
    Time element = array.time().element(Mirrors.depth(array.type()) > 1);
    walk.touch(all);
    Time copy = walk.expressions.filled(call.tree(), array.type(), List.of(element));
    return as(call, Call.Simple.LIBRARY, copy.join(array.time().scalar()));
  }

  private static boolean isConversion(Call call) {
    boolean named = call.name().matches("(int|long|double|boolean)Value|valueOf");
    return ((call.owner().matches(BOXES) && named)
            || (call.owner().matches(NUMBERS) && call.name().equals("toIntExact")))
        && call.operands().size() == 1
        && Mirrors.unboxed(call.operands().get(0).type()).isPrimitive();
  }

  private boolean isList(Operand operand) {
    return Mirrors.argumentOf(operand.type(), "java.util.List", walk.source.types()).isPresent();
  }

  private @Nullable Time write(Call call, Operand array, Time value) {
    if (array.tree() == null || !Mirrors.isArray(array.type())) {
      return null;
    }
    Time written = walk.assignments.write(call.tree(), array.tree(), array.time(), value).scalar();
    call.arguments().stream()
        .limit(call.name().equals("fill") ? call.arguments().size() - 1 : call.arguments().size())
        .filter(each -> each.type().getKind().isPrimitive() && each.time().varies())
        .findFirst()
        .ifPresent(
            bound -> walk.problem(call.tree(), Message.LOOP_SOURCE, bound.time().describe()));
    return as(call, written.isData() ? Call.Simple.JAVA : Call.Simple.LIBRARY, written);
  }

  private Time as(Call call, Call.Form form, Time time) {
    walk.variant.calls.put(call.tree(), call.as(form));
    return time;
  }
}
