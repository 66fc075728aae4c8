package dev.recourse.runtime.internal.explain;

import dev.recourse.runtime.Explanation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one implementation of {@link Explanation}.
 *
 * @param paragraphs the same in words
 */
public record Findings(
    List<String> conflict,
    boolean isMinimal,
    List<Map<String, Object>> scenarios,
    List<Explanation.Shortfall> shortfalls,
    Optional<String> unboundedDecision,
    List<Findings.Paragraph> paragraphs)
    implements Explanation {
  private static final int MOST_ITEMS = 20;

  /** A sentence, and the list that it introduces, if any. */
  public record Paragraph(String text, List<String> items) {
    public Paragraph {
      if (items.size() > MOST_ITEMS) {
        String rest = "... and " + (items.size() - MOST_ITEMS + 1) + " more";
        items = Stream.concat(items.stream().limit(MOST_ITEMS - 1), Stream.of(rest)).toList();
      }
    }

    Paragraph(String text) {
      this(text, List.of());
    }
  }

  /** Why a result is unbounded, given the decision that the engine blamed. */
  public static Findings unbounded(@Nullable String decision) {
    String text =
        decision == null
            ? "The objective can be improved without end, so a decision lacks a bound."
            : "The objective can be improved without end by moving '"
                + decision
                + "' ever further. Bound it, with @Decision(min = ..., max = ...) or a @Constraint.";
    return new Findings(
        List.of(),
        false,
        List.of(),
        List.of(),
        Optional.ofNullable(decision),
        List.of(new Paragraph(text)));
  }

  @Override
  public String toString() {
    return paragraphs.stream()
        .flatMap(
            it -> Stream.concat(Stream.of(it.text()), it.items().stream().map(item -> "  " + item)))
        .collect(Collectors.joining("\n"));
  }
}
