package dev.recourse.processor.source;

import java.lang.module.ModuleFinder;
import java.util.ArrayDeque;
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
import java.util.stream.Stream;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.Elements;

/**
 * The classes that a second compilation needs: those that the sources name, and those in the
 * signatures of the members that they name. A processor is not told the real class path, and
 * listing whole packages would make javac load, warn of and even compile classes that nobody uses.
 */
final class ClassPath {
  private static final String WORD = "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*+";
  private static final Pattern NAME =
      Pattern.compile(WORD + "(?:\\s*+\\.\\s*+(?:" + WORD + "|\\*))*+");
  private static final Pattern DOT = Pattern.compile("\\s*\\.\\s*");

  private final Elements elements;
  private final boolean isJavac;
  private final Set<String> platform =
      ModuleFinder.ofSystem().findAll().stream()
          .flatMap(module -> module.descriptor().packages().stream())
          .collect(Collectors.toSet());
  private final Map<String, Set<ClassFile>> packages = new HashMap<>();
  private final Set<String> words = new HashSet<>();
  private final Set<String> tried = new HashSet<>();
  private final Deque<TypeElement> found = new ArrayDeque<>();
  private final Deque<TypeElement> withoutSource = new ArrayDeque<>();

  ClassPath(
      ProcessingEnvironment environment,
      boolean isJavac,
      SourceFinder sources,
      Collection<TypeElement> roots) {
    this.elements = environment.getElementUtils();
    this.isJavac = isJavac;
    roots.forEach(this::reach);
    // Sources come first, as the words in them say which members of the others matter.
    while (!found.isEmpty() || !withoutSource.isEmpty()) {
      if (found.isEmpty()) {
        addCompiled(withoutSource.remove(), environment.getFiler());
      } else {
        TypeElement type = found.remove();
        sources
            .find(type)
            .ifPresentOrElse(file -> addSource(type, file), () -> withoutSource.add(type));
      }
    }
  }

  Collection<ClassFile> list(String packageName) {
    return packages.getOrDefault(packageName, Set.of());
  }

  private boolean add(TypeElement type, ClassFile file) {
    return packages.computeIfAbsent(packageOf(type), name -> new LinkedHashSet<>()).add(file);
  }

  /** Writing the stub finds what the class leads to. Only javac can give the real thing. */
  private void addCompiled(TypeElement type, Filer filer) {
    Stub stub = new Stub(type, elements, words, this::reach);
    (isJavac ? CompiledClass.of(type, elements, filer) : Stream.of(stub))
        .forEach(file -> add(type, file));
  }

  private void addSource(TypeElement type, SourceFile file) {
    if (!add(type, file)) {
      return;
    }
    List<List<String>> names =
        NAME.matcher(file.getCharContent(true) + Lombok.namesAddedTo(file))
            .results()
            .map(match -> match.group())
            .distinct()
            .map(name -> List.of(DOT.split(name, -1)))
            .toList();
    Set<String> visible = new HashSet<>(Set.of(packageOf(type)));
    names.stream()
        .filter(name -> name.contains("*"))
        .forEach(name -> visible.add(String.join(".", name.subList(0, name.indexOf("*")))));
    for (List<String> name : names) {
      words.addAll(name);
      // A top-level class is the first part with a capital, or else the last, as in lombok.val.
      int top =
          IntStream.range(0, name.size())
              .filter(i -> !Character.isLowerCase(name.get(i).charAt(0)))
              .findFirst()
              .orElse(name.size() - 1);
      if (top == 0) {
        visible.forEach(packageName -> lookUp(packageName, name.get(0), type));
      } else if (!name.get(top).equals("*")) {
        lookUp(String.join(".", name.subList(0, top)), name.get(top), type);
      }
    }
  }

  private void lookUp(String packageName, String simpleName, TypeElement from) {
    String name = packageName.isEmpty() ? simpleName : packageName + "." + simpleName;
    if (platform.contains(packageName) || tried.contains(name)) {
      return;
    }
    // Given no module, javac searches every one.
    ModuleElement module = isJavac ? elements.getModuleOf(from) : null;
    TypeElement type =
        module == null ? elements.getTypeElement(name) : elements.getTypeElement(module, name);
    if (type != null) {
      reach(type);
    }
    tried.add(name);
  }

  private void reach(TypeElement type) {
    if (type.getEnclosingElement() instanceof TypeElement outer) {
      reach(outer);
    } else if (type.asType().getKind() == TypeKind.DECLARED
        && !platform.contains(packageOf(type))
        && tried.add(type.getQualifiedName().toString())) {
      found.add(type);
    }
  }

  private String packageOf(TypeElement type) {
    return elements.getPackageOf(type).getQualifiedName().toString();
  }
}
