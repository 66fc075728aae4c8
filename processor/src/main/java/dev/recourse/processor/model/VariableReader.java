package dev.recourse.processor.model;

import dev.recourse.annotations.Stage;
import dev.recourse.processor.messages.Message;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Reads and checks the annotations of a field. */
final class VariableReader {
  private static final List<String> LAWS = List.of("values", "uniform", "poisson", "from");
  private static final Set<TypeKind> DECIDABLE =
      Set.of(TypeKind.INT, TypeKind.LONG, TypeKind.DOUBLE, TypeKind.BOOLEAN);

  private final Marked mark;
  private final VariableElement field;
  private final Members members;
  private final Types types;
  private final TypeMirror leaf;
  private final int depth;

  VariableReader(Marked mark, Members members, Types types) {
    this.mark = mark;
    this.field = (VariableElement) mark.element();
    this.members = members;
    this.types = types;
    leaf = Mirrors.leaf(members.typeOf(field));
    depth = Mirrors.depth(field.asType());
  }

  Model.Variable read(Optional<Marked> robust) {
    if (Members.isUnresolved(leaf)) {
      throw new Marked.Malformed();
    }
    if (Hierarchy.isStatic(field)) {
      mark.report(Message.STATIC_MEMBER, mark.target());
    } else if (depth == 0 && field.getModifiers().contains(Modifier.FINAL)) {
      mark.report(Message.FINAL_VARIABLE, mark.target());
    }
    if (Mirrors.isEnum(leaf) && Mirrors.constantCount(leaf) == 0) {
      mark.report(Message.EMPTY_ENUM, mark.target());
    }
    return isDecision() ? decision(robust) : new Model.Random(field, timing(), law());
  }

  private boolean isDecision() {
    return mark.name().equals("Decision");
  }

  private Model.Decided decision(Optional<Marked> robust) {
    double min = mark.number("min");
    double max = mark.number("max");
    if (!DECIDABLE.contains(leaf.getKind()) && !Mirrors.isEnum(Mirrors.leaf(field.asType()))) {
      mark.report(Message.DECISION_TYPE, mark.target(), Mirrors.show(field.asType()));
    } else if (!Mirrors.isNumeric(leaf)) {
      if (mark.states("min") || mark.states("max")) {
        mark.report(Message.BOUNDS_NOT_NUMERIC, mark.target());
      }
    } else {
      double limit = largest();
      double least = Math.max(Mirrors.isReal(leaf) ? min : Math.ceil(min), -limit - 1);
      if (!(least <= Math.min(max, limit))) {
        mark.report(Message.EMPTY_BOUNDS, mark.target(), Marked.show(min), Marked.show(max));
      }
      if (!Mirrors.isReal(leaf)) {
        min = Double.isFinite(min) ? least : min;
        max = Double.isFinite(max) ? Math.min(max, limit) : max;
      }
    }
    OptionalDouble within =
        robust.stream()
            .mapToDouble(
                m -> m.number("within", w -> w >= 0 && Double.isFinite(w), "finite and at least 0"))
            .findFirst();
    return new Model.Decided(field, timing(), min, max, within);
  }

  private double largest() {
    return switch (Mirrors.unboxed(leaf)) {
      case BYTE -> Byte.MAX_VALUE;
      case SHORT -> Short.MAX_VALUE;
      case INT -> Integer.MAX_VALUE;
      case LONG -> 0x1p63;
      default -> Double.MAX_VALUE;
    };
  }

  private List<TypeMirror> indices() {
    return Collections.nCopies(depth, types.getPrimitiveType(TypeKind.INT));
  }

  private String indexedMember(String giving) {
    String parameters =
        switch (depth) {
          case 0 -> "no parameters";
          case 1 -> "an int index";
          default -> depth + " int indices";
        };
    return "a field, or a method with " + parameters + ", that gives " + giving;
  }

  private Model.Timing timing() {
    int stage = mark.integer("stage");
    for (String key : List.of("firstStage", "timeIndex")) {
      if (mark.states(key) && stage != Stage.EACH) {
        mark.report(Message.ONLY_WITH_EACH, key, mark.target());
      }
    }
    if (mark.states("stageFrom")) {
      if (mark.states("stage")) {
        mark.report(Message.TWO_STAGES, mark.target());
      }
      return members
          .named(
              mark,
              "stageFrom",
              indices(),
              t -> Mirrors.unboxed(t) == TypeKind.INT,
              indexedMember("an int"))
          .<Model.Timing>map(Model.From::new)
          .orElse(new Model.AtStage(1));
    }
    if (!mark.states("stage") && (isDecision() || depth > 0)) {
      mark.report(Message.NO_STAGE, mark.target());
    } else if (stage == Stage.EACH) {
      return eachStage();
    } else if (stage == Stage.LAST && !isDecision()) {
      mark.report(Message.STOCHASTIC_LAST, mark.target());
    } else {
      mark.number("stage", s -> s >= 1, "at least 1, since stages count from 1");
    }
    return new Model.AtStage(stage);
  }

  private Model.Timing eachStage() {
    if (depth == 0) {
      mark.report(Message.EACH_NOT_ARRAY, mark.target());
    } else if (depth > 1 && !mark.states("timeIndex")) {
      mark.report(Message.NO_TIME_INDEX, mark.target(), depth);
    } else {
      mark.number("timeIndex", i -> i >= 0 && i < depth, "from 0 to " + (depth - 1));
    }
    mark.number("firstStage", s -> s >= 1 && s < Stage.LAST, "a stage's number, from 1");
    return new Model.EachStage(mark.integer("firstStage"), mark.integer("timeIndex"));
  }

  private Model.Law law() {
    List<String> stated = new ArrayList<>(LAWS.stream().filter(mark::states).toList());
    if (mark.states("weights") && !stated.isEmpty() && !stated.contains("values")) {
      stated.add("weights");
    }
    if (stated.size() > 1) {
      mark.report(Message.TWO_LAWS, mark.target(), stated.get(0), stated.get(1));
    } else if (stated.isEmpty()) {
      if (Mirrors.isEnum(leaf) || Mirrors.unboxed(leaf) == TypeKind.BOOLEAN) {
        return new Model.Weighted(
            List.of(), weights(Mirrors.isEnum(leaf) ? Mirrors.constantCount(leaf) : 2));
      }
      mark.report(Message.NO_LAW, mark.target());
    } else if (stated.contains("from")) {
      String giving = "a Distribution of " + Mirrors.show(leaf) + " values";
      Optional<Element> member =
          members.named(mark, "from", indices(), this::isLaw, indexedMember(giving));
      if (member.isPresent()) {
        return new Model.From(member.get());
      }
    } else if (Mirrors.isNumeric(leaf)) {
      return numericLaw(stated.get(0));
    } else {
      mark.report(Message.LAW_NOT_NUMERIC, stated.get(0), mark.target(), Mirrors.show(leaf));
    }
    return new Model.Weighted(List.of(), List.of());
  }

  private boolean isLaw(TypeMirror type) {
    return Mirrors.argumentOf(type, "dev.recourse.runtime.Distribution", types)
        .filter(
            value ->
                (Mirrors.isNumeric(value) && Mirrors.isNumeric(leaf))
                    ? (Mirrors.isReal(leaf) || !Mirrors.isReal(value))
                    : (types.isAssignable(types.erasure(value), types.erasure(leaf))
                        || types.isAssignable(types.erasure(leaf), types.erasure(value))))
        .isPresent();
  }

  private Model.Law numericLaw(String key) {
    if (key.equals("poisson")) {
      return new Model.Poisson(
          mark.number(key, m -> m >= 0 && Double.isFinite(m), "finite and at least 0"));
    }
    List<Double> values = mark.numbers(key);
    values.stream()
        .filter(
            v ->
                !(v <= largest() && v >= -largest() - 1)
                    || (!Mirrors.isReal(leaf) && v != Math.rint(v)))
        .findFirst()
        .ifPresent(
            v ->
                mark.report(
                    Message.VALUE_DOES_NOT_FIT, mark.target(), Mirrors.show(leaf), Marked.show(v)));
    if (key.equals("values")) {
      if (values.isEmpty()) {
        mark.report(
            Message.OUT_OF_RANGE, key, mark.name(), mark.target(), "empty", "at least one number");
      }
      return new Model.Weighted(values, weights(values.size()));
    }
    if (values.size() != 2 || values.get(0) > values.get(1)) {
      String shown = values.stream().map(Marked::show).collect(Collectors.joining(", ", "{", "}"));
      mark.report(
          Message.OUT_OF_RANGE,
          key,
          mark.name(),
          mark.target(),
          shown,
          "{lo, hi}, with lo at most hi");
      return new Model.Uniform(0, 0);
    }
    return new Model.Uniform(values.get(0).intValue(), values.get(1).intValue());
  }

  private List<Double> weights(int count) {
    if (!mark.states("weights")) {
      return Collections.nCopies(count, 1.0);
    }
    List<Double> weights = mark.numbers("weights");
    Optional<Double> bad = weights.stream().filter(w -> !(w >= 0) || w.isInfinite()).findFirst();
    if (weights.size() != count) {
      mark.report(Message.WEIGHT_COUNT, mark.target(), count, weights.size());
    } else if (bad.isPresent()) {
      mark.report(Message.BAD_WEIGHT, mark.target(), Marked.show(bad.get()));
    } else if (weights.stream().allMatch(w -> w == 0)) {
      mark.report(Message.ZERO_WEIGHTS, mark.target());
    }
    return weights;
  }
}
