package dev.recourse.processor;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.annotation.processing.Filer;
import javax.tools.StandardLocation;

/**
 * Which classes each model was translated from, kept beside the generated sources. An IDE compiles
 * only the file that was edited, and a model that kept the old method would solve the wrong
 * problem.
 */
final class SourceIndex {
  private static final String PATH = "META-INF/recourse/sources.tsv";

  private static final String HEADER = "recourse-sources\t1";

  /** For each model, the file name of each top-level class that it read. */
  private final Map<String, Map<String, String>> models = new TreeMap<>();

  private boolean changed;

  /** Empty on a first build, and where another version wrote it. */
  static SourceIndex read(Filer filer) {
    try (InputStream in =
        filer.getResource(StandardLocation.SOURCE_OUTPUT, "", PATH).openInputStream()) {
      return parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException | IllegalArgumentException absent) {
      return new SourceIndex();
    }
  }

  static SourceIndex parse(String text) {
    SourceIndex index = new SourceIndex();
    List<String> lines = text.lines().toList();
    if (lines.indexOf(HEADER) == 0) {
      for (String line : lines) {
        String[] cells = line.split("\t", -1);
        if (cells.length == 3) {
          index.models.computeIfAbsent(cells[0], model -> new TreeMap<>()).put(cells[1], cells[2]);
        }
      }
    }
    return index;
  }

  boolean isEmpty() {
    return models.isEmpty();
  }

  /** The models that read any of these classes. */
  List<String> readersOf(Set<String> classes) {
    return models.keySet().stream()
        .filter(model -> !Collections.disjoint(classesOf(model).keySet(), classes))
        .toList();
  }

  /** The classes that a model read, with the names of their files. */
  Map<String, String> classesOf(String model) {
    return models.getOrDefault(model, Map.of());
  }

  /** Forgets nothing: what a build with errors did not get to read, the next one will need. */
  void add(String model, Map<String, String> classes) {
    // A model that is all in one file is compiled whenever it changes.
    if (models.containsKey(model) || Set.copyOf(classes.values()).size() > 1) {
      models.computeIfAbsent(model, key -> new TreeMap<>()).putAll(classes);
      changed = true;
    }
  }

  String text() {
    StringBuilder text = new StringBuilder(HEADER + "\n");
    models.forEach(
        (model, classes) ->
            classes.forEach(
                (name, file) -> text.append(String.join("\t", model, name, file)).append('\n')));
    return text.toString();
  }

  void write(Filer filer) throws IOException {
    if (!changed) {
      return;
    }
    try (OutputStream out =
        filer.createResource(StandardLocation.SOURCE_OUTPUT, "", PATH).openOutputStream()) {
      out.write(text().getBytes(StandardCharsets.UTF_8));
    }
  }
}
