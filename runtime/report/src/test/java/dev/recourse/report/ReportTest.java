package dev.recourse.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.recourse.runtime.Measure;
import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.analysis.ReductionStudy;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final Solution<Shop> PLAN = Shop.problem(2, 0.6).solve();

  /** What a reader sees without scripts. */
  private static String text(String html) {
    return html.substring(html.indexOf("<body>"), html.indexOf("</main>"))
        .replaceAll("(<[^>]*>)+", " ");
  }

  private static JsonObject figure(String html, String kind) {
    int from = html.indexOf('[', html.indexOf("id=\"figures\""));
    return JsonParser.parseString(html.substring(from, html.indexOf("</script>", from)))
        .getAsJsonArray()
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .filter(figure -> figure.get("kind").getAsString().equals(kind))
        .findFirst()
        .orElseThrow()
        .getAsJsonObject("data");
  }

  private static double columnSum(JsonObject histogram, int column) {
    return histogram.getAsJsonArray("bars").asList().stream()
        .mapToDouble(bar -> bar.getAsJsonArray().get(column).getAsDouble())
        .sum();
  }

  @Test
  void opensWithTheDecisionItsCostAndTheProof() {
    assertThat(text(Report.of(PLAN).label(ShopModel.order(0), "Order today").html()))
        .containsSubsequence(
            "Do now Order today 4",
            "Expected total cost 3.2",
            "Proven best.",
            "9 scenarios",
            "servedAtFirst() 100% target: at least 60%");
  }

  @Test
  void aRiskMeasureIsShownBesideTheMean() {
    String text = text(Report.of(Shop.problem(1, 0).objective(Measure.cvar(0.1)).solve()).html());
    assertThat(text)
        .contains(
            "Expected total cost 1.6", "average total cost in the worst 10% of cases, which is 3.");
  }

  @Test
  void theHistogramHoldsAllCasesAndMarksTheBadEnd() {
    JsonObject histogram = figure(Report.of(PLAN).html(), "histogram");
    assertThat(columnSum(histogram, 1)).isCloseTo(1, within(1e-12));
    assertThat(columnSum(histogram, 2)).isCloseTo(0.05, within(1e-12));
    assertThat(histogram.getAsJsonArray("bars").get(0).getAsJsonArray().get(2).getAsDouble())
        .isZero();
  }

  @Test
  void aFanHasTheMeanAndQuantilesOfEachPeriod() {
    JsonObject stock =
        figure(Report.of(PLAN).fan("stock", 2, Shop::stock).html(), "fans")
            .getAsJsonArray("charts")
            .get(0)
            .getAsJsonObject();
    assertThat(
            stock.getAsJsonArray("rows").get(1).getAsJsonArray().asList().stream()
                .map(it -> Words.number(it.getAsDouble())))
        .containsExactly("2", "1.6", "0", "0", "2", "2", "3");
    assertThatThrownBy(Report.of(PLAN).fan("stock", 3, Shop::stock)::html)
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("'stock'", "index 2");
  }

  @Test
  void anInfeasibleResultShowsWhy() {
    assertThat(text(Report.of(Shop.problem(2, 0.9).fix(ShopModel.order(0), 3).solve()).html()))
        .contains(
            "No plan is possible.", "order[0], which is fixed at 3", "servedAtFirst() is 0.7");
  }

  @Test
  void aStoppedSolveClaimsNothing() {
    Problem<Shop> hurried = Shop.problem(2, 0).timeLimit(Duration.ZERO);

    assertThat(text(Report.of(hurried.solve()).with(ReductionStudy.of(hurried)).html()))
        .contains("No plan was found.", "The study has no results.", "No engine ran")
        .doesNotContain("Proven", "Size");
  }

  @Test
  void usersTextStaysText() {
    String html =
        Report.of(FairModel.of(Fair::new).solve())
            .title(Fair.MARKUP)
            .fan(Fair.MARKUP, 1, (fair, t) -> 1)
            .html();
    assertThat(html).doesNotContain("<u id").contains("cakes &lt;/script&gt;", "books tables");
  }

  @Test
  void aYearOfWeeksIsWholeAndSmall() {
    String html = Report.of(Shop.problem(52, 0).solve()).html();
    assertThat(html.length()).isLessThan(1_000_000);
    assertThat(text(html))
        .contains("about 10²⁵ scenarios", "random sample")
        .doesNotContain("To keep this page small");
  }

  @Test
  void tenThousandDistinctScenariosAreCutAndSaidToBe() {
    String html =
        Report.of(SurveyModel.of(Survey::new).timeLimit(Duration.ofMinutes(5)).solve()).html();
    assertThat(html.length()).isLessThan(1_500_000);
    assertThat(text(html)).contains("Do now Wait", "of the plan’s 10,101 situations");
  }
}
