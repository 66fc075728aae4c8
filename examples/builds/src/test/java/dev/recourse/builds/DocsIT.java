package dev.recourse.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The code in the docs compiles, runs, and prints what they say it does. */
class DocsIT {
  private static final String ENGLISH = "-Duser.language=en";

  @TempDir Path directory;

  @Test
  void theReadme() throws IOException {
    Page page = Page.read("README.md");
    Project project = Project.of(directory);
    String main = page.writeTo(project);
    project.javac().succeeded();
    page.assertShows(
        project.java(ENGLISH, "-cp", Jars.path("out", Jars.CLASS_PATH), main).succeeded());
  }

  @Test
  void theTutorialInACopyOfTheStarter() throws IOException {
    Page page = Page.read("docs/tutorial.md");
    Project project = Project.starter(directory);
    String main = page.writeTo(project);
    assertThat(Maven.run(project, "test", "-Dtest=BakeryTest").succeeded())
        .containsPattern("Tests run: [1-9]\\d*, Failures: 0");
    String classPath = Jars.path("target/classes", System.getProperty("java.class.path"));
    page.assertShows(project.java(ENGLISH, "-cp", classPath, main).succeeded());
    assertThat(directory.resolve("bakery.html")).isNotEmptyFile();
  }
}
