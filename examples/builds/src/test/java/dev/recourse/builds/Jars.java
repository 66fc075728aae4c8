package dev.recourse.builds;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The packaged jars and the tools, where this module's pom has put them. */
final class Jars {
  static final Path ROOT = Path.of(System.getProperty("recourse.root"));
  static final String VERSION = System.getProperty("recourse.version");

  private static final Path TOOLS = Path.of(System.getProperty("recourse.tools"));

  static final String ECJ = TOOLS.resolve("ecj.jar").toString();
  static final String LOMBOK = TOOLS.resolve("lombok.jar").toString();
  static final String CLASS_PATH = read("class.path");
  static final String PROCESSOR_PATH =
      path(read("processor.path"), of("annotations", "recourse-annotations").toString());

  private Jars() {}

  static Path of(String module, String artifact) {
    return ROOT.resolve(module).resolve("target").resolve(artifact + "-" + VERSION + ".jar");
  }

  static String path(String... entries) {
    return String.join(File.pathSeparator, entries);
  }

  private static String read(String file) {
    try {
      return Files.readString(TOOLS.resolve(file)).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
