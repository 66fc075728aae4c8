package dev.recourse.processor.source;

import java.lang.module.ModuleFinder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.Elements;

/**
 * The class path under Eclipse's compiler, which neither lists packages nor hands over class files.
 * It looks up each name in the sources, and stands a {@link Stub} in for each class without source.
 */
final class StubbedClassPath implements ClassPath {
  private static final String WORD = "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*";
  private static final Pattern NAME = Pattern.compile(WORD + "(\\." + WORD + ")*(\\.\\*)?");

  private final Elements elements;

  private final Set<String> platform =
      ModuleFinder.ofSystem().findAll().stream()
          .flatMap(module -> module.descriptor().packages().stream())
          .collect(Collectors.toSet());
  private final Map<String, Set<ClassFile>> packages = new HashMap<>();
  private final Set<String> words = new HashSet<>();
  private final Set<String> tried = new HashSet<>();
  private final Deque<TypeElement> found = new ArrayDeque<>();

  StubbedClassPath(Elements elements, SourceFinder sources, Collection<TypeElement> roots) {
    this.elements = elements;

    roots.forEach(this::reach);
    // Sources come first, as the words in them say which members a stub needs.
    List<TypeElement> withoutSource = new ArrayList<>();
    while (!found.isEmpty()) {
      TypeElement type = found.remove();
      sources
          .find(type)
          .ifPresentOrElse(file -> addSource(type, file), () -> withoutSource.add(type));
    }
    found.addAll(withoutSource);
    while (!found.isEmpty()) {
      TypeElement type = found.remove();
      add(type, new Stub(type, elements, words, this::reach));
    }
  }

  @Override
  public Collection<ClassFile> list(String packageName) {
    return packages.getOrDefault(packageName, Set.of());
  }

  private boolean add(TypeElement type, ClassFile file) {
    return packages.computeIfAbsent(packageOf(type), name -> new LinkedHashSet<>()).add(file);
  }

  private void addSource(TypeElement type, SourceFile file) {
    if (!add(type, file)) {
      return;
    }
    Set<String> names =
        NAME.matcher(file.getCharContent(true))
            .results()
            .map(match -> match.group())
            .collect(Collectors.toSet());
    List<String> prefixes =
        new ArrayList<>(List.of("", packageOf(type).isEmpty() ? "" : packageOf(type) + "."));
    names.stream()
        .filter(name -> name.endsWith("*"))
        .forEach(name -> prefixes.add(name.replace("*", "")));
    for (String name : names) {
      List<String> parts = List.of(name.split("\\.", -1));
      words.addAll(parts);
      // By convention, the first part with a capital is a top-level class.
      int top =
          IntStream.range(0, parts.size())
              .filter(i -> Character.isUpperCase(parts.get(i).charAt(0)))
              .findFirst()
              .orElse(-1);
      if (top == 0) {
        prefixes.forEach(prefix -> lookUp(prefix + parts.get(0)));
      } else if (top > 0) {
        lookUp(String.join(".", parts.subList(0, top + 1)));
      }
    }
  }

  private void lookUp(String name) {
    TypeElement type = tried.contains(name) ? null : elements.getTypeElement(name);
    if (type != null && type.asType().getKind() == TypeKind.DECLARED) {
      reach(type);
    }
    tried.add(name);
  }

  private void reach(TypeElement type) {
    if (type.getEnclosingElement() instanceof TypeElement outer) {

      reach(outer);
    } else if (!platform.contains(packageOf(type))
        && tried.add(type.getQualifiedName().toString())) {
      found.add(type);
    }
  }

  private String packageOf(TypeElement type) {
    return elements.getPackageOf(type).getQualifiedName().toString();
  }
}
