package dev.recourse.runtime.internal.binding;

import dev.recourse.runtime.spi.Tracer;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A stream, run as the loop that it stands for: one element at a time through all of its steps. */
final class TracedPipeline implements Tracer.Pipeline {
  private final Trace trace;
  private final Consumer<Consumer<Value>> source;

  /** How many elements there are, or -1 once a step may have changed that. */
  private final int size;

  TracedPipeline(Trace trace, List<Value> elements) {
    this(trace, elements::forEach, elements.size());
  }

  private TracedPipeline(Trace trace, Consumer<Consumer<Value>> source, int size) {
    this.trace = trace;
    this.source = source;
    this.size = size;
  }

  @Override
  public TracedPipeline map(Tracer.Step step) {
    return new TracedPipeline(
        trace,
        sink -> source.accept(value -> sink.accept(trace.of(Trace.apply(step, value)))),
        size);
  }

  @Override
  public TracedPipeline flatMap(Tracer.Step toPipeline) {
    return new TracedPipeline(
        trace,
        sink ->
            source.accept(
                value ->
                    ((TracedPipeline) Objects.requireNonNull(Trace.apply(toPipeline, value)))
                        .source.accept(sink)),
        -1);
  }

  @Override
  public TracedPipeline filter(Tracer.Step test) {
    return new TracedPipeline(
        trace,
        sink ->
            source.accept(
                value -> trace.when(trace.of(Trace.apply(test, value)), () -> sink.accept(value))),
        -1);
  }

  /** The one value that remains of combining all, if there are any. */
  private TracedPipeline best(BinaryOperator<Value> combine) {
    ControlFlow.Cell found = trace.local(false);
    ControlFlow.Cell best = trace.local();
    source.accept(
        value -> {
          best.set(trace.choose(found.get(), () -> combine.apply(best.get(), value), () -> value));
          found.set(true);
        });
    return optional(found.get(), best::get);
  }

  private TracedPipeline optional(Value present, Supplier<Value> value) {
    return new TracedPipeline(
        trace, sink -> trace.when(present, () -> sink.accept(value.get())), -1);
  }

  @Override
  public TracedPipeline min() {
    return best(Value::min);
  }

  @Override
  public TracedPipeline max() {
    return best(Value::max);
  }

  @Override
  public TracedPipeline average() {
    ControlFlow.Cell total = trace.local(0.0);
    ControlFlow.Cell count = trace.local(0);
    source.accept(
        value -> {
          total.set(total.get().plus(value));
          count.set(count.get().plus(1));
        });
    return optional(count.get().greaterThan(0), () -> total.get().dividedBy(count.get()));
  }

  @Override
  public Value sum(Class<?> type) {
    ControlFlow.Cell total = trace.local(Primitives.cast(0, type));
    source.accept(value -> total.set(total.get().plus(value)));
    return total.get();
  }

  @Override
  public Value reduce(Object identity, Tracer.Combiner combiner) {
    ControlFlow.Cell result = trace.local(identity);
    source.accept(value -> result.set(trace.combine(combiner, result.get(), value)));
    return result.get();
  }

  @Override
  public Value count() {
    // Java too skips the steps where it knows the size.
    return size >= 0 ? trace.of((long) size) : map(value -> 1L).sum(long.class);
  }

  /** The first element, or else what the other arm gives. */
  private Value first(ControlFlow.Arm otherwise) {
    return trace.flow.block(
        exit -> {
          source.accept(exit::with);
          return otherwise.run();
        });
  }

  @Override
  public Value anyMatch(Tracer.Step test) {
    return filter(test).map(value -> true).orElse(false);
  }

  @Override
  public Value allMatch(Tracer.Step test) {
    return filter(value -> trace.of(test.apply(value)).not()).map(value -> false).orElse(true);
  }

  @Override
  public Value noneMatch(Tracer.Step test) {
    return filter(test).map(value -> false).orElse(true);
  }

  @Override
  public Value orElse(Object other) {
    return first(() -> trace.of(other));
  }

  @Override
  public Value orElseThrow() {
    return first(
        () -> {
          throw new NoSuchElementException("No value present");
        });
  }

  @Override
  public Object toArray(Class<?> elementType) {
    List<Value> elements = new ArrayList<>();
    int depth = trace.flow.depth();
    source.accept(
        value -> {
          if (trace.flow.depth() != depth) {
            throw trace.refuse(
                "the length of an array depends on a variable. Keep every element, and map the unwanted ones to a neutral value");
          }
          elements.add(value);
        });
    return trace.storage.adopt(Array.newInstance(elementType, elements.size()), elements);
  }
}
