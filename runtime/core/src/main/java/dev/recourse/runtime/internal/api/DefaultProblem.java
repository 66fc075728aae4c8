package dev.recourse.runtime.internal.api;

import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Expansion;
import dev.recourse.runtime.Handle;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Progress;
import dev.recourse.runtime.internal.progress.Heartbeat;
import dev.recourse.runtime.internal.solve.Deadline;
import dev.recourse.runtime.internal.solve.Settings;
import dev.recourse.runtime.internal.solve.Worker;
import dev.recourse.runtime.internal.stored.PolicyReader;
import dev.recourse.runtime.internal.template.BoundModel;
import dev.recourse.runtime.internal.template.ModelSource;
import dev.recourse.runtime.internal.template.Template;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one implementation of {@link Problem}. It is serialisable, without its listener, if the
 * supplier is.
 */
public final class DefaultProblem<M> implements Problem<M>, Serializable {
  private static final long serialVersionUID = 1;

  private final ModelSource<M> source;
  private final Settings settings;
  private final List<Edit> edits;
  private final transient @Nullable Consumer<? super Progress> listener;

  public DefaultProblem(ModelSource<M> source) {
    this(source, Settings.DEFAULT, List.of(), null);
  }

  private DefaultProblem(
      ModelSource<M> source,
      Settings settings,
      List<Edit> edits,
      @Nullable Consumer<? super Progress> listener) {
    this.source = source;
    this.settings = settings;
    this.edits = edits;
    this.listener = listener;
  }

  public ModelSource<M> source() {
    return source;
  }

  public Settings settings() {
    return settings;
  }

  public @Nullable Consumer<? super Progress> listener() {
    return listener;
  }

  /** The template of a bound model, with this problem's edits. */
  public Template template(BoundModel<M> model) {
    Variables variables = new Variables(model);
    Template template = model.template();
    for (Edit edit : edits) {
      template = edit.apply(template, variables);
    }
    return template;
  }

  public DefaultProblem<M> with(Settings changed) {
    return new DefaultProblem<>(source, changed, edits, listener);
  }

  public DefaultProblem<M> with(Edit edit) {
    return new DefaultProblem<>(
        source, settings, Stream.concat(edits.stream(), Stream.of(edit)).toList(), listener);
  }

  @Override
  public DefaultProblem<M> timeLimit(Duration limit) {
    if (limit.isNegative()) {
      throw new ModelException("A time limit cannot be negative, but it is " + limit + ".");
    }
    return with(settings.withTimeLimit(limit));
  }

  @Override
  public DefaultProblem<M> seed(long seed) {
    return with(settings.withSeed(seed));
  }

  @Override
  public DefaultProblem<M> engine(Engine engine) {
    return with(settings.withEngine(Objects.requireNonNull(engine, "engine")));
  }

  @Override
  public DefaultProblem<M> sizeLimit(long size) {
    return with(settings.withSizeLimit(positive(size, "size")));
  }

  @Override
  public DefaultProblem<M> memoryLimit(long bytes) {
    return with(settings.withMemoryLimit(positive(bytes, "memory")));
  }

  private static long positive(long limit, String what) {
    if (limit <= 0) {
      throw new ModelException("A " + what + " limit must be above 0, but it is " + limit + ".");
    }
    return limit;
  }

  @Override
  public <T> DefaultProblem<M> fix(Handle<T> handle, T value) {
    return with(new Edit.Fix(handle.name(), Objects.requireNonNull(value, "value")));
  }

  @Override
  public DefaultProblem<M> robustWithin(double within, Handle<?>... decisions) {
    if (!(within >= 0)) {
      throw new ModelException("within must be at least 0, but it is " + within + ".");
    }
    DefaultProblem<M> problem = this;
    for (Handle<?> decision : decisions) {
      problem = problem.with(new Edit.Steady(decision.name(), within));
    }
    return problem;
  }

  @Override
  public DefaultProblem<M> objective(Measure measure) {
    return with(new Edit.Judge(null, Objects.requireNonNull(measure, "measure")));
  }

  @Override
  public DefaultProblem<M> objective(Direction direction, Measure measure) {
    return with(
        new Edit.Judge(
            Objects.requireNonNull(direction, "direction"),
            Objects.requireNonNull(measure, "measure")));
  }

  @Override
  public DefaultProblem<M> onProgress(Consumer<? super Progress> listener) {
    return new DefaultProblem<>(
        source, settings, edits, Objects.requireNonNull(listener, "listener"));
  }

  @Override
  public DefaultSolution<M> solve() {
    Deadline deadline = settings.newDeadline();
    if (Thread.currentThread().isInterrupted()) {
      deadline.cancel();
    }
    try (Heartbeat progress = listener == null ? null : new Heartbeat(listener)) {
      return Worker.start(
              () -> new Solving<M>(settings, deadline, progress).run(source, this::template))
          .await(deadline);
    }
  }

  @Override
  public DefaultSolution<M> load(Path file) throws IOException {
    return PolicyReader.load(this, file);
  }

  @Override
  public Expansion expand() {
    return DefaultExpansion.of(this);
  }
}
