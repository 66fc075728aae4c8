package dev.recourse.processor.source;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * Parses the sources again in a private javac task. Typing method bodies in the user's own
 * compilation would crash it where they use the class that has yet to be generated.
 */
final class SecondCompilation implements TypedSource {
  private final Trees outerTrees;
  private final OuterFiles files;
  private final DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
  private final JavacTask task;
  private final Trees trees;
  private final List<TypeElement> classes = new ArrayList<>();
  private final Set<Tree> attributed = new HashSet<>();
  private final IdentityHashMap<Tree, TreePath> paths = new IdentityHashMap<>();

  static Optional<TypedSource> start(
      ProcessingEnvironment environment, Collection<TypeElement> roots) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    Trees outerTrees;
    try {
      outerTrees = Trees.instance(environment);
    } catch (IllegalArgumentException notJavac) {
      return Optional.empty();
    }
    return compiler == null
        ? Optional.empty()
        : Optional.of(new SecondCompilation(compiler, environment, outerTrees, roots));
  }

  private SecondCompilation(
      JavaCompiler compiler,
      ProcessingEnvironment environment,
      Trees outerTrees,
      Collection<TypeElement> roots) {
    this.outerTrees = outerTrees;
    files =
        new OuterFiles(
            compiler.getStandardFileManager(diagnostics, null, null), environment, outerTrees);
    List<JavaFileObject> sources =
        roots.stream().flatMap(root -> files.source(root).stream()).distinct().toList();
    List<String> options =
        List.of("-proc:none", "-implicit:none", "-Xlint:none", "-Xmaxerrs", "100000");
    task =
        (JavacTask)
            compiler.getTask(
                java.io.Writer.nullWriter(), files, diagnostics, options, null, sources);
    trees = Trees.instance(task);
    for (TypeElement root : roots) {
      counterpart(root).ifPresent(found -> classes.add((TypeElement) found));
    }
  }

  @Override
  public Elements elements() {
    return task.getElements();
  }

  @Override
  public Types types() {
    return task.getTypes();
  }

  @Override
  public List<TypeElement> classes() {
    return Collections.unmodifiableList(classes);
  }

  @Override
  public Optional<Element> counterpart(Element outer) {
    if (outer instanceof TypeElement type) {
      return Optional.ofNullable(elements().getTypeElement(type.getQualifiedName()));
    }
    return counterpart(Objects.requireNonNull(outer.getEnclosingElement())).stream()
        .<Element>flatMap(owner -> owner.getEnclosedElements().stream())
        .filter(
            member ->
                member.getKind() == outer.getKind() && member.toString().equals(outer.toString()))
        .findFirst();
  }

  @Override
  public Optional<Tree> declaration(Element element) {
    TreePath path = trees.getPath(element);
    if (path == null) {
      return Optional.empty();
    }
    TreePath top = path;
    while (!(top.getParentPath().getLeaf() instanceof CompilationUnitTree)) {
      top = top.getParentPath();
    }
    if (attributed.add(top.getLeaf())) {
      attribute(top);
    }
    return Optional.of(path.getLeaf());
  }

  /** Asking for the element of a method's body makes javac type the class around it. */
  private void attribute(TreePath top) {
    Consumer<Consumer<TreePath>> forEachTree =
        action ->
            new TreePathScanner<@Nullable Void, @Nullable Void>() {
              @Override
              public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
                if (tree != null) {
                  action.accept(new TreePath(getCurrentPath(), tree));
                }
                return super.scan(tree, null);
              }
            }.scan(top, null);
    forEachTree.accept(
        path -> {
          if (path.getLeaf() instanceof BlockTree
              && path.getParentPath().getLeaf() instanceof MethodTree) {
            trees.getElement(path);
          }
        });
    paths.put(top.getLeaf(), top);
    forEachTree.accept(path -> paths.put(path.getLeaf(), path));
  }

  private TreePath path(Tree tree) {
    return Objects.requireNonNull(paths.get(tree), "a tree outside the declarations");
  }

  @Override
  public @Nullable Element element(Tree tree) {
    return trees.getElement(path(tree));
  }

  @Override
  public TypeMirror type(Tree tree) {
    return Objects.requireNonNullElse(
        trees.getTypeMirror(path(tree)), types().getNoType(TypeKind.NONE));
  }

  private long start(Tree tree) {
    return trees.getSourcePositions().getStartPosition(path(tree).getCompilationUnit(), tree);
  }

  private long end(Tree tree) {
    return trees.getSourcePositions().getEndPosition(path(tree).getCompilationUnit(), tree);
  }

  private OuterFiles.Source file(Tree tree) {
    return files.byUri(path(tree).getCompilationUnit().getSourceFile().toUri());
  }

  @Override
  public boolean hasErrors(Tree tree) {
    URI uri = file(tree).toUri();
    return diagnostics.getDiagnostics().stream()
        .anyMatch(
            found ->
                found.getKind() == Diagnostic.Kind.ERROR
                    && found.getSource() != null
                    && found.getSource().toUri().equals(uri)
                    && found.getPosition() >= start(tree)
                    && found.getPosition() <= end(tree));
  }

  @Override
  public String text(Tree tree) {
    return start(tree) < 0 || end(tree) < 0
        ? tree.toString()
        : file(tree)
            .getCharContent(true)
            .subSequence((int) start(tree), (int) end(tree))
            .toString();
  }

  @Override
  public String position(Tree tree) {
    String file = file(tree).unit.getSourceFile().getName().replaceAll(".*[/\\\\]", "");
    return file
        + ":"
        + path(tree).getCompilationUnit().getLineMap().getLineNumber(Math.max(0, start(tree)));
  }

  @Override
  public void report(Diagnostic.Kind kind, String message, Tree tree) {
    CompilationUnitTree unit = file(tree).unit;
    SourcePositions positions = outerTrees.getSourcePositions();
    // The innermost outer tree of the same kind and start, or else the last one that starts before.
    Tree[] found = {unit, null};
    new TreeScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree other, @Nullable Void unused) {
        long from = other == null ? -1 : positions.getStartPosition(unit, other);
        if (other != null && from >= 0 && from <= start(tree)) {
          found[0] = other;
          if (from == start(tree)
              && other.getKind() == tree.getKind()
              && (found[1] == null || positions.getEndPosition(unit, other) == end(tree))) {
            found[1] = other;
          }
        }
        return super.scan(other, null);
      }
    }.scan(unit, null);
    outerTrees.printMessage(kind, message, found[1] != null ? found[1] : found[0], unit);
  }

  @Override
  public void close() {
    try {
      files.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
