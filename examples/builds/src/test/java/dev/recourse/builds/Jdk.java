package dev.recourse.builds;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An installed JDK. */
record Jdk(Path home) {
  static final Jdk CURRENT = new Jdk(Path.of(System.getProperty("java.home")));

  /**
   * The running JDK, one that a variable such as {@code JAVA_HOME_25_X64} names, or one beside it.
   */
  static Optional<Jdk> ofVersion(int version) throws IOException {
    List<Path> homes = new ArrayList<>(List.of(CURRENT.home));
    System.getenv().entrySet().stream()
        .filter(variable -> variable.getKey().startsWith("JAVA_HOME"))
        .forEach(variable -> homes.add(Path.of(variable.getValue())));
    try (Stream<Path> siblings = Files.list(CURRENT.home.getParent())) {
      siblings.sorted().forEach(homes::add);
    }
    Pattern wanted = Pattern.compile("JAVA_VERSION=\"" + version + "\\b");
    for (Path home : homes) {
      Path release = home.resolve("release");
      if (Files.exists(release)
          && Files.exists(home.resolve("lib/ct.sym"))
          && wanted.matcher(Files.readString(release)).find()) {
        return Optional.of(new Jdk(home));
      }
    }
    return Optional.empty();
  }

  String tool(String name) {
    return home.resolve("bin").resolve(name).toString();
  }
}
