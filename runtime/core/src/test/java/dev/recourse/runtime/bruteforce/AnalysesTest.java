package dev.recourse.runtime.bruteforce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recourse.runtime.Engine;
import dev.recourse.runtime.Reduction;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.Status;
import dev.recourse.runtime.analysis.Frontier;
import dev.recourse.runtime.analysis.ValueOfInformation;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** The analyses, and trees that are written out, against brute force on seeded random models. */
class AnalysesTest {
  private static final int MOST_POLICIES = 5_000;

  /**
   * The optimum, infinitely bad if there is no policy, and NaN if rounding decides or it is too
   * much work.
   */
  private static double optimum(SmallModel model) {
    BruteForce search = new BruteForce(model);
    if (search.policies() > MOST_POLICIES) {
      return Double.NaN;
    }
    BruteForce.Answer answer = search.solve();
    if (!Objects.equals(answer.surely(), answer.possibly()) || answer.magnitude() > 1e5) {
      return Double.NaN;
    }
    if (answer.surely() == null) {
      return model.goal().minimise() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    return answer.surely().toDouble();
  }

  private static Offset<Double> near(double value) {
    return within(Double.isFinite(value) ? 1e-8 * Math.max(1, Math.abs(value)) : 0);
  }

  /**
   * Runs a check on the models that have an optimum, and makes sure that it applied to enough of
   * them.
   */
  private static void onSolvableModels(int seeds, BiFunction<SmallModel, Double, Boolean> check) {
    AtomicInteger checked = new AtomicInteger();
    Seeds.forEach(
        seeds,
        seed -> {
          SmallModel model = RandomModels.of(seed);
          double optimum = model.goal() == null ? Double.NaN : optimum(model);
          try {
            checked.addAndGet(Double.isFinite(optimum) && check.apply(model, optimum) ? 1 : 0);
          } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(model.toString(), e);
          }
        });
    assertThat(checked.get()).isGreaterThan(seeds / 10);
  }

  private static SmallModel deciding(SmallModel model, IntFunction<SmallModel.Choice> choice) {
    return new SmallModel(
        IntStream.range(0, model.decisions().size()).mapToObj(choice).toList(),
        model.randoms(),
        model.constraints(),
        model.limits(),
        model.goal());
  }

  private static SmallModel allSeeing(SmallModel model) {
    return deciding(
        model,
        i ->
            new SmallModel.Choice(
                model.decisions().get(i).type(),
                SmallModel.LAST,
                model.decisions().get(i).values(),
                Double.POSITIVE_INFINITY));
  }

  @Test
  void keepingEveryScenarioKeepsTheOptimum() {
    onSolvableModels(
        150,
        (model, optimum) -> {
          for (Engine engine : List.of(Engine.AUTO, Engine.EXPANDED)) {
            Solution<Object> solution =
                SmallSource.problem(model)
                    .engine(engine)
                    .reduce(engine == Engine.AUTO ? Reduction.top(1000) : Reduction.dupacova(1000))
                    .solve();
            assertThat(solution.objective()).isCloseTo(optimum, near(optimum));
            assertThat(solution.warnings())
                .noneMatch(warning -> warning.contains("see the future"));
          }
          return true;
        });
  }

  @Test
  void waitAndSeeIsTheOptimumWithEveryDecisionLast() {
    onSolvableModels(
        250,
        (model, optimum) -> {
          boolean boundsAreData =
              model.limits().stream().allMatch(limit -> limit.bound().form() == Term.Form.CONSTANT);
          double expected = !boundsAreData ? Double.NaN : optimum(allSeeing(model));
          if (Double.isNaN(expected)) {
            return false;
          }
          ValueOfInformation value = ValueOfInformation.of(SmallSource.problem(model));
          assertThat(value.proven()).isTrue();
          assertThat(value.stochastic()).isCloseTo(optimum, near(optimum));
          assertThat(value.waitAndSee()).isCloseTo(expected, near(expected));
          assertThat(value.evpi())
              .isCloseTo(
                  Math.abs(optimum - expected), near(Math.abs(optimum) + Math.abs(expected)));
          return true;
        });
  }

  @Test
  void thePlanForTheMeanIsJudgedByTheBestPolicyThatStartsWithIt() {
    onSolvableModels(
        250,
        (model, optimum) -> {
          // Wait and see comes with it, which for a custom measure has to try every policy.
          if (model.goal().judgement().type() == Judgement.Type.CUSTOM) {
            return false;
          }
          ValueOfInformation value = ValueOfInformation.of(SmallSource.problem(model));
          double expected =
              optimum(
                  deciding(
                      model,
                      i -> {
                        SmallModel.Choice choice = model.decisions().get(i);
                        Object fixed = value.planForTheMean().get("x" + i);
                        return fixed == null
                            ? choice
                            : new SmallModel.Choice(
                                choice.type(),
                                choice.stage(),
                                List.of(
                                    fixed instanceof Number number
                                        ? number.longValue()
                                        : fixed.equals(true) ? 1L : 0L),
                                choice.within());
                      }));
          if (value.planForTheMean().isEmpty() || Double.isNaN(expected)) {
            return false;
          }
          assertThat(value.expectedValueResult()).isCloseTo(expected, near(expected));
          assertThat(value.vss())
              .isCloseTo(
                  Math.abs(expected - optimum), near(Math.abs(optimum) + Math.abs(expected)));
          return true;
        });
  }

  @Test
  void eachPointOfAFrontierIsTheOptimumForItsLambda() {
    onSolvableModels(
        80,
        (model, optimum) -> {
          for (Frontier.Point point :
              Frontier.overLambda(SmallSource.problem(model), 2, 0, 0.5).points()) {
            SmallModel.Goal goal =
                new SmallModel.Goal(
                    model.goal().quantity(),
                    new Judgement(Judgement.Type.MEAN_DEVIATION, point.parameter(), 1),
                    model.goal().minimise());
            double expected =
                optimum(
                    new SmallModel(
                        model.decisions(),
                        model.randoms(),
                        model.constraints(),
                        model.limits(),
                        goal));
            if (Double.isNaN(expected)) {
              return false;
            }
            assertThat(point.status()).isEqualTo(Status.OPTIMAL);
            assertThat(point.objective()).isCloseTo(expected, near(expected));
          }
          return true;
        });
  }
}
