package dev.recourse.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import org.junit.jupiter.api.Test;

class RoundsTest {
  private static final String USES_RATES =
      """
      @StochasticModel class M {
        @Decision(stage = 1, min = 0, max = 5) int x;
        @Maximize @Expected int gain() { return Rates.charge(x); }
      }
      """;

  /** Another processor, which takes two rounds to generate {@code Rates}. */
  private static final class RatesGenerator extends AbstractProcessor {
    private final Deque<Map.Entry<String, String>> pending =
        new ArrayDeque<>(
            List.of(
                Map.entry("Draft", "class Draft {}"),
                Map.entry("Rates", "class Rates { static int charge(int n) { return 7 * n; } }")));

    @Override
    public Set<String> getSupportedAnnotationTypes() {
      return Set.of("*");
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
      return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
      Map.Entry<String, String> next = pending.poll();
      if (next != null) {
        try (Writer out = processingEnv.getFiler().createSourceFile(next.getKey()).openWriter()) {
          out.write(next.getValue());
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return false;
    }
  }

  @Test
  void waitsForAClassThatAnotherProcessorGenerates() {
    Compilation compilation =
        Compiler.javac()
            .withProcessors(new RecourseProcessor(), new RatesGenerator())
            .compile(Build.source("M", USES_RATES));
    assertThat(compilation.diagnostics()).isEmpty();
    assertThat(new Build(compilation).problem("M").solve().objective()).isEqualTo(35);
  }

  @Test
  void stopsWaitingAndLeavesOnlyTheUsersError() {
    Compilation compilation =
        Build.compile(
            List.of(
                Build.source("M", USES_RATES),
                Build.source("User", "class User { Object handle = MModel.x(); }")));
    assertThat(compilation.errors())
        .singleElement()
        .satisfies(error -> assertThat(error.getMessage(Locale.ROOT)).contains("Rates"));
  }
}
