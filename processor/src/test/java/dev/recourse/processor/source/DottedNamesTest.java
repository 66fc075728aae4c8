package dev.recourse.processor.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class DottedNamesTest {
  private static List<String> namesIn(String text) {
    return DottedNames.in(text).stream().map(parts -> String.join(".", parts)).toList();
  }

  @Test
  void joinsPartsAcrossSpaceAndComments() {
    assertThat(namesIn("import a . /* b. */ c.*; f(x).y.z(1.5e3, 2. * n, Row... rows)"))
        .containsExactly("import", "a.c.*", "f", "x", "y.z", "n", "Row", "rows");
  }

  @Test
  void skipsCommentsAndLiterals() {
    assertThat(namesIn("// It's the law.\nLaw a = \"\\\"B//\" + '\"' + \"\"\"\n\"C\"\n\"\"\" + d"))
        .containsExactly("Law", "a", "d");
  }

  @Test
  void endsWithATextThatIsCutShort() {
    assertThat(List.of("a /* b", "a \"b\\", "a '", "a.", "a // b"))
        .allSatisfy(text -> assertThat(namesIn(text)).containsExactly("a"));
  }
}
