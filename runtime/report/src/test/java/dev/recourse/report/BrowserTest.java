package dev.recourse.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.By.cssSelector;

import dev.recourse.runtime.Problem;
import dev.recourse.runtime.Solution;
import dev.recourse.runtime.analysis.Frontier;
import dev.recourse.runtime.analysis.ReductionStudy;
import dev.recourse.runtime.analysis.ValueOfInformation;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Opens reports, as local files, in the Chromium on the PATH. Run it with {@code -Pbrowser}. */
@Tag("browser")
class BrowserTest {
  @TempDir static Path directory;
  private static ChromeDriver browser;

  @BeforeAll
  static void start() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--user-data-dir=" + directory.resolve("profile"));
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium's sandbox refuses to start as root.
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
    // Naming the driver keeps Selenium from downloading one.
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
    // The rows of a branch are built a moment after it is opened.
    browser
        .manage()
        .timeouts()
        .implicitlyWait(Duration.ofSeconds(20))
        .scriptTimeout(Duration.ofMinutes(3));
  }

  private static File onPath(String... names) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .flatMap(
            folder ->
                Arrays.stream(names)
                    .flatMap(
                        name -> Stream.of(Path.of(folder, name), Path.of(folder, name + ".exe"))))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The browser profile needs " + names[0] + " on the PATH."))
        .toFile();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.quit();
    }
  }

  @AfterEach
  void nothingFailedAndNothingWasFetched() {
    assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
  }

  private static void open(Report<?> report, int width, int height) throws IOException {
    Path file = Files.createTempFile(directory, "report", ".html");
    report.write(file);
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    browser.get(file.toUri().toString());
  }

  private static void assertFitsTheWidth() {
    assertThat(
            browser.executeScript(
                "return document.documentElement.scrollWidth - document.documentElement.clientWidth"))
        .isEqualTo(0L);
  }

  @ParameterizedTest
  @CsvSource({"1280, 720", "360, 720"})
  void theAnswerIsOnTheFirstScreenAndEveryChartIsDrawn(int width, int height) throws IOException {
    Problem<Shop> problem = Shop.problem(2, 0.6);
    open(
        Report.of(problem.solve())
            .fan("stock", 2, Shop::stock)
            .with(ValueOfInformation.of(problem))
            .with(Frontier.overServiceLevel(problem, 0.1, 0.6, 1))
            .with(ReductionStudy.of(problem)),
        width,
        height);
    WebElement verdict = browser.findElement(cssSelector(".verdict"));
    assertThat(verdict.getText()).contains("Proven best");
    assertThat(verdict.getRect().getY() + verdict.getRect().getHeight()).isLessThan(height);
    assertThat(browser.findElements(cssSelector(".chart")))
        .hasSize(6)
        .allSatisfy(
            chart -> assertThat(chart.findElements(cssSelector("svg path"))).hasSizeGreaterThan(3));
    assertThat(browser.findElement(cssSelector(".histogram")).getText())
        .contains("Average 3.2", "Worst 5%");
    assertFitsTheWidth();
  }

  @Test
  void aYearCanBeUnfoldedAndAgreesWithTheSolution() throws IOException {
    Solution<Shop> plan = Shop.problem(52, 0).solve();
    open(Report.of(plan), 360, 720);
    int[] demands = {1, 2, 4};
    List<String> expected = new ArrayList<>();
    for (int t = 0; t < 51; t++) {
      plan = plan.given(ShopModel.demand(t), demands[t % 3]);
      expected.add("If demand[" + t + "] is " + demands[t % 3]);
      expected.add("order[" + (t + 1) + "] = " + plan.get(ShopModel.order(t + 1)));
    }
    // In one script, as a command for each click would take far longer.
    Object seen =
        browser.executeScript(
            """
            return (async () => {
              const seen = [];
              let node = document.querySelector('.tree > details');
              for (let t = 0; t < 51; t++) {
                if (!node.open) node.querySelector('summary').click();
                while (!node.querySelector('.rows')) await new Promise(wake => setTimeout(wake));
                node = node.querySelector('.rows').children[t % 3];
                seen.push(node.querySelector('.when').textContent, node.querySelector('.act').textContent);
              }
              return seen;
            })();
            """);
    assertThat(seen).isEqualTo(expected);
    assertFitsTheWidth();
  }

  private static List<WebElement> rowsBelow(WebElement node) {
    if (node.getDomAttribute("open") == null) {
      node.findElement(cssSelector("summary")).click();
    }
    return node.findElements(cssSelector(":scope > .rows > *"));
  }

  @Test
  void manyBranchesComeAFewAtATime() throws IOException {
    open(
        Report.of(SurveyModel.of(Survey::new).timeLimit(Duration.ofMinutes(5)).solve()), 1280, 720);
    WebElement root = browser.findElement(cssSelector(".tree > details"));
    assertThat(rowsBelow(root)).hasSize(13);
    root.findElement(cssSelector("button")).click();
    assertThat(rowsBelow(root)).hasSize(100);
  }

  @Test
  void usersTextStaysText() throws IOException {
    open(
        Report.of(FairModel.of(Fair::new).solve())
            .title(Fair.MARKUP)
            .fan(Fair.MARKUP, 2, (fair, t) -> t),
        1280,
        1600);
    new Actions(browser)
        .moveToElement(browser.findElement(cssSelector(".histogram .chart")))
        .perform();
    assertThat(browser.findElement(cssSelector(".tip")).getDomProperty("textContent"))
        .contains("Chance: ");
    assertThat(browser.getTitle()).isEqualTo(Fair.MARKUP);
    for (String part : List.of("h1", ".now", ".tree", ".fans")) {
      assertThat(browser.findElement(cssSelector(part)).getText()).contains(Fair.MARKUP);
    }
    assertThat(browser.executeScript("return document.getElementById('stray')")).isNull();
  }
}
