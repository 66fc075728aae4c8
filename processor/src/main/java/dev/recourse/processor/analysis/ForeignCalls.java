package dev.recourse.processor.analysis;

import com.sun.source.tree.IdentifierTree;
import dev.recourse.processor.messages.Advice;
import dev.recourse.processor.messages.Message;
import dev.recourse.processor.model.Hierarchy;
import dev.recourse.processor.model.Mirrors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** The binding times of calls that run as Java, and what must not reach them. */
final class ForeignCalls {
  private static final Pattern MUTATORS =
      Pattern.compile(
          "next(Int|Long|Double|Boolean|Gaussian)?|(add|put|remove|poll|push|pop|offer|set|clear|append|merge|compute|increment|decrement|getAnd)([A-Z].*)?");

  private final Walk walk;
  private final Hierarchy hierarchy;

  ForeignCalls(Walk walk, Hierarchy hierarchy) {
    this.walk = walk;
    this.hierarchy = hierarchy;
  }

  Time visit(Call call) {
    Set<VariableElement> exposed = new LinkedHashSet<>();
    Time hidden = Time.DATA;
    boolean constructs = call.method().getKind() == ElementKind.CONSTRUCTOR;
    if (constructs
        && call.operands().stream().anyMatch(walk::seesVariables)
        && walk.analyzer.tree(call.method()).isPresent()) {
      Variant constructor =
          walk.analyzer.variant(
              call.method(),
              Collections.nCopies(call.method().getParameters().size() + 1, Time.DATA));
      exposed.addAll(constructor.reads);
      hidden = constructor.touched.time();
    } else {
      exposed.addAll(exposed(call));
      hidden = exposed.stream().map(Time::of).reduce(hidden, Time::join);
    }
    walk.read(call.tree(), exposed);
    boolean throughObject = hidden.isDecided();
    Time time =
        walk.expressions.opaque(
            call.tree(), call.operands(), hidden, blocked -> refuse(call, blocked, throughObject));
    if (Mirrors.isArray(call.type()) && !time.varies()) {
      return time.join(walk.allocate(call.tree()));
    }
    return Mirrors.isArray(call.type()) && time.isDecided()
        ? time.join(Time.of(walk.analyzer.sharedData))
        : time;
  }

  /** The variables that a callee without source could read through the objects that it is given. */
  private List<VariableElement> exposed(Call call) {
    TypeElement owner = Hierarchy.owner(call.method());
    boolean platform = Hierarchy.isPlatform(owner);
    if (!platform
        && walk.source.declaration(owner).isPresent()
        && !call.method().getModifiers().contains(Modifier.ABSTRACT)
        && !call.method().getModifiers().contains(Modifier.NATIVE)
        && walk.analyzer.tree(call.method()).isEmpty()) {
      return List.of();
    }
    List<VariableElement> exposed = new ArrayList<>();
    if (call.receiver() != null && !platform) {
      exposed.addAll(hierarchy.variablesBehind(owner));
    }
    List<? extends VariableElement> parameters = call.method().getParameters();
    for (int i = 0; i < call.arguments().size(); i++) {
      Operand argument = call.arguments().get(i);
      String wanted =
          Mirrors.className(parameters.get(Math.min(i, parameters.size() - 1)).asType());
      // The platform's code reaches the user's only through the interfaces that it calls back.
      boolean callsBack =
          !platform
              || (wanted.startsWith("java.util.function.")
                  && !Mirrors.className(argument.type()).startsWith("java."));
      if (callsBack && (argument.tree() == null || !Syntax.isFunction(argument.tree()))) {
        exposed.addAll(hierarchy.variablesBehind(argument.type()));
      }
    }
    return exposed;
  }

  private void refuse(Call call, Time blocked, boolean throughObject) {
    TypeElement owner = Hierarchy.owner(call.method());
    Operand receiver = call.receiver();
    if (call.method().getKind() == ElementKind.CONSTRUCTOR) {
      walk.problem(call.tree(), Message.OBJECT_OF_DECISION, blocked.describe());
    } else if (receiver != null
        && receiver.tree() != null
        && walk.expressions.isUnfinished(receiver.tree())) {
      walk.problem(call.tree(), Message.STREAM_STEP, blocked.describe(), call.name());
    } else if (!Hierarchy.isPlatform(owner) && walk.source.declaration(owner).isEmpty()) {
      walk.problem(
          call.tree(),
          Message.NOT_IN_SOURCE,
          call.name(),
          blocked.describe(),
          owner.getSimpleName());
    } else {
      String advice = throughObject ? Advice.PASS_VALUES : Advice.insteadOf(call.name());
      walk.problem(call.tree(), Message.UNREADABLE_CALL, blocked.describe(), call.name(), advice);
    }
  }

  /**
   * Tracing runs both arms of a branch, so an object that changes in one would be wrong in the
   * other.
   */
  void checkEffects(Call call, Time time, boolean isStatement) {
    boolean mutator =
        call.owner().startsWith("java.")
            && call.receiver() != null
            && MUTATORS.matcher(call.name()).matches()
            && !call.owner().matches("java\\.(math|time)\\..*");
    if (!isStatement && !mutator) {
      return;
    }
    Time control = isStatement && !time.isDecided() ? time : Time.DATA;
    for (Operand operand : isStatement ? call.operands() : call.operands().subList(0, 1)) {
      Local local =
          operand.tree() instanceof IdentifierTree name
              ? walk.variant.locals.get(walk.source.element(name))
              : null;
      if (local != null && isMutable(local.type()) && !walk.seesVariables(operand)) {
        control =
            control.join(walk.scope.controlSince(local.scope)).join(mutator ? time : Time.DATA);
      }
    }
    if (!control.isData()) {
      walk.touch(control);
      walk.problem(call.tree(), Message.SIDE_EFFECT, control.describe());
    }
  }

  private static boolean isMutable(TypeMirror type) {
    return !Mirrors.unboxed(type).isPrimitive()
        && !Mirrors.isEnum(type)
        && !Mirrors.className(type).equals("java.lang.String");
  }
}
