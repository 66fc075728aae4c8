package dev.recourse.runtime.internal.api;

import dev.recourse.runtime.Direction;
import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Expansion;
import dev.recourse.runtime.Handle;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Progress;
import dev.recourse.runtime.Reduction;
import dev.recourse.runtime.ScenarioSet;
import dev.recourse.runtime.internal.data.ScenarioData;
import dev.recourse.runtime.internal.progress.Heartbeat;
import dev.recourse.runtime.internal.reduction.Reducer;
import dev.recourse.runtime.internal.scenario.Prepared;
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
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one implementation of {@link Problem}. It is serialisable, without its listener and executor,
 * if the supplier is.
 */
public final class DefaultProblem<M> implements Problem<M>, Serializable {
  private static final long serialVersionUID = 1;

  private final ModelSource<M> source;
  private final Settings settings;
  private final List<Edit> edits;
  private final Uncertainty uncertainty;
  private final transient @Nullable Consumer<? super Progress> listener;
  private final transient @Nullable ExecutorService executor;

  public DefaultProblem(ModelSource<M> source) {
    this(source, Settings.DEFAULT, List.of(), Uncertainty.DECLARED, null, null);
  }

  private DefaultProblem(
      ModelSource<M> source,
      Settings settings,
      List<Edit> edits,
      Uncertainty uncertainty,
      @Nullable Consumer<? super Progress> listener,
      @Nullable ExecutorService executor) {
    this.source = source;
    this.settings = settings;
    this.edits = edits;
    this.uncertainty = uncertainty;
    this.listener = listener;
    this.executor = executor;
  }

  public ModelSource<M> source() {
    return source;
  }

  public List<Edit> edits() {
    return edits;
  }

  public Settings settings() {
    return settings;
  }

  public @Nullable Consumer<? super Progress> listener() {
    return listener;
  }

  public @Nullable ExecutorService executor() {
    return executor;
  }

  /** The template of a bound model, with this problem's scenarios, edits and reduction. */
  public Template template(BoundModel<?> model, Runnable checkpoint, Consumer<String> warnings) {
    return uncertainty.apply(model, edits, settings.seed(), checkpoint, warnings);
  }

  /** The model as an engine would get it. */
  public Prepared prepare(Runnable checkpoint) {
    return new Prepared(template(source.bind(checkpoint), checkpoint, warning -> {}), checkpoint);
  }

  public DefaultProblem<M> unreduced() {
    return with(new Uncertainty(uncertainty.scenarios(), null));
  }

  private DefaultProblem<M> with(Uncertainty changed) {
    return new DefaultProblem<>(source, settings, edits, changed, listener, executor);
  }

  public DefaultProblem<M> with(Settings changed) {
    return new DefaultProblem<>(source, changed, edits, uncertainty, listener, executor);
  }

  public DefaultProblem<M> with(Edit edit) {
    return new DefaultProblem<>(
        source,
        settings,
        Stream.concat(edits.stream(), Stream.of(edit)).toList(),
        uncertainty,
        listener,
        executor);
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
        source,
        settings,
        edits,
        uncertainty,
        Objects.requireNonNull(listener, "listener"),
        executor);
  }

  @Override
  public DefaultProblem<M> scenarios(ScenarioSet scenarios) {
    return with(
        new Uncertainty(
            (ScenarioData) Objects.requireNonNull(scenarios, "scenarios"),
            uncertainty.reduction()));
  }

  @Override
  public DefaultProblem<M> reduce(Reduction reduction) {
    return with(
        new Uncertainty(
            uncertainty.scenarios(), (Reducer) Objects.requireNonNull(reduction, "reduction")));
  }

  @Override
  public DefaultProblem<M> executor(ExecutorService executor) {
    return new DefaultProblem<>(
        source,
        settings,
        edits,
        uncertainty,
        listener,
        Objects.requireNonNull(executor, "executor"));
  }

  @Override
  public DefaultSolution<M> solve() {
    Deadline deadline = settings.newDeadline();
    try (Heartbeat progress = listener == null ? null : new Heartbeat(listener)) {
      Solving<M> solving = new Solving<>(settings, deadline, progress);
      return Worker.run(
          deadline,
          () -> solving.run(source, model -> template(model, deadline::check, solving::warn)));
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
