package dev.recourse.junit;

import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import dev.recourse.runtime.internal.api.DefaultSolution;
import dev.recourse.runtime.internal.api.Playback;
import dev.recourse.runtime.internal.api.Values;
import dev.recourse.runtime.internal.expression.Decimals;
import dev.recourse.runtime.internal.scenario.Timeline;
import dev.recourse.runtime.internal.template.DecisionVariable;
import dev.recourse.runtime.internal.template.Instance;
import dev.recourse.runtime.internal.template.Template;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.opentest4j.AssertionFailedError;

/** The parts of failure messages. */
final class Failures {
  private Failures() {}

  /** A solution's text, which starts with its status, or why it is infeasible. */
  static String describe(Solution<?> solution) {
    return solution.status() == Status.INFEASIBLE
        ? "INFEASIBLE. " + solution.explain()
        : solution.toString();
  }

  static String context(Solution<?> solution) {
    return "\n" + solution;
  }

  /** The likeliest scenario in which a property fails, in lines that follow a sentence. */
  static <M> Optional<String> counterexample(Solution<M> solution, Predicate<? super M> property) {
    DefaultSolution<M> solved = (DefaultSolution<M>) solution;
    Instance<M> instance = solved.plan().bound().newInstance();
    AtomicReference<Playback.Frame> likeliest = new AtomicReference<>();
    solved
        .playback()
        .forEach(
            frame -> {
              frame.fill(instance);
              boolean holds;
              try {
                holds = property.test(instance.object());
              } catch (RuntimeException | AssertionError e) {
                throw new AssertionFailedError(
                    "The predicate threw " + e + scenario(solved, frame), e);
              }
              Playback.Frame known = likeliest.get();
              if (!holds && (known == null || frame.probability() > known.probability())) {
                likeliest.set(
                    new Playback.Frame(
                        frame.decisions().clone(), frame.randoms().clone(), frame.probability()));
              }
            });
    String which =
        solved.playback().isExact() ? " The likeliest such scenario:" : " One such scenario:";
    return Optional.ofNullable(likeliest.get()).map(frame -> which + scenario(solved, frame));
  }

  private static String scenario(DefaultSolution<?> solution, Playback.Frame frame) {
    Template template = solution.plan().model().original();
    Timeline timeline = solution.plan().model().timeline();
    Map<String, Object> decided = new LinkedHashMap<>();
    for (int level = 0; level <= timeline.depth(); level++) {
      for (int index : timeline.decisionsAt(level)) {
        DecisionVariable decision = template.decisions().get(index);
        decided.put(
            decision.name(), decision.type().format(frame.decisions()[index], template.symbols()));
      }
    }
    return "\n  revealed: "
        + Values.describe(solution.scenario(frame).values())
        + "\n  decided:  "
        + Values.describe(decided)
        + (solution.playback().isExact()
            ? "\n  probability " + Decimals.format(frame.probability())
            : "");
  }
}
