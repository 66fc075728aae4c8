package dev.recourse.runtime.internal.binding;

import dev.recourse.runtime.internal.expression.Node;
import dev.recourse.runtime.spi.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A term: a plain value, a node of the graph, or one of several objects. */
abstract sealed class Value implements Term permits Value.Known, Value.Selection, Quantity {
  final Trace trace;

  Value(Trace trace) {
    this.trace = trace;
  }

  /** Whether arithmetic on terms gave it, so that its last digits may not be Java's. */
  boolean isComputed() {
    return false;
  }

  /** A value that depends on no variable. */
  static final class Known extends Value {
    final @Nullable Object object;
    private final boolean computed;

    Known(Trace trace, @Nullable Object object, boolean computed) {
      super(trace);
      this.object = object;
      this.computed = computed;
    }

    @Override
    boolean isComputed() {
      return computed;
    }

    @Override
    public @Nullable Object value() {
      return object;
    }
  }

  /** The object at a position that depends on variables. */
  static final class Selection extends Value {
    final Node index;
    final List<Value> items;

    Selection(Trace trace, Node index, List<Value> items) {
      super(trace);
      this.index = index;
      this.items = items;
    }
  }

  @Override
  public @Nullable Object value() {
    throw trace.refuse(
        "the size of an array or a range depends on a variable. Take the largest size from data, and guard the elements with a condition");
  }

  @Override
  public Value plus(Object other) {
    return trace.numbers.apply(Numbers.Operator.PLUS, this, trace.of(other));
  }

  @Override
  public Value minus(Object other) {
    return trace.numbers.apply(Numbers.Operator.MINUS, this, trace.of(other));
  }

  @Override
  public Value times(Object other) {
    return trace.numbers.apply(Numbers.Operator.TIMES, this, trace.of(other));
  }

  @Override
  public Value dividedBy(Object other) {
    return trace.numbers.apply(Numbers.Operator.DIVIDE, this, trace.of(other));
  }

  @Override
  public Value remainder(Object other) {
    return trace.numbers.apply(Numbers.Operator.REMAINDER, this, trace.of(other));
  }

  @Override
  public Value floorDiv(Object other) {
    return trace.numbers.apply(Numbers.Operator.FLOOR_DIV, this, trace.of(other));
  }

  @Override
  public Value floorMod(Object other) {
    return trace.numbers.apply(Numbers.Operator.FLOOR_MOD, this, trace.of(other));
  }

  @Override
  public Value min(Object other) {
    return trace.numbers.apply(Numbers.Operator.MIN, this, trace.of(other));
  }

  @Override
  public Value max(Object other) {
    return trace.numbers.apply(Numbers.Operator.MAX, this, trace.of(other));
  }

  @Override
  public Value negate() {
    return times(-1);
  }

  @Override
  public Value abs() {
    return max(negate());
  }

  @Override
  public Value lessThan(Object other) {
    return trace.numbers.less(this, trace.of(other), true);
  }

  @Override
  public Value atMost(Object other) {
    return trace.numbers.less(this, trace.of(other), false);
  }

  @Override
  public Value greaterThan(Object other) {
    return trace.of(other).lessThan(this);
  }

  @Override
  public Value atLeast(Object other) {
    return trace.of(other).atMost(this);
  }

  @Override
  public Value equalTo(@Nullable Object other) {
    return trace.choices.equal(this, trace.of(other));
  }

  @Override
  public Value not() {
    return trace.truth(trace.graph.not(trace.condition(this)));
  }

  @Override
  public Value and(Object other) {
    return trace.truth(trace.graph.and(trace.condition(this), trace.condition(other)));
  }

  @Override
  public Value or(Object other) {
    return trace.truth(trace.graph.or(trace.condition(this), trace.condition(other)));
  }

  @Override
  public Value to(Class<?> primitive) {
    return trace.numbers.convert(this, primitive);
  }

  @Override
  public Value named(String source) {
    return this;
  }
}
