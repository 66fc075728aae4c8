package dev.recourse.processor.source;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/**
 * Shows a second compilation what the user's own can see. A processor is not told the class path,
 * so packages are listed from its elements, and class files are read through its filer.
 */
final class OuterFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
  private final Elements elements;
  private final Filer filer;
  private final Trees trees;
  private final Map<URI, Source> sources = new HashMap<>();

  OuterFiles(StandardJavaFileManager platform, ProcessingEnvironment environment, Trees trees) {
    super(platform);
    this.elements = environment.getElementUtils();
    this.filer = environment.getFiler();
    this.trees = trees;
  }

  /** A file that knows the name of its class. */
  private abstract static class Named extends SimpleJavaFileObject {
    final String binaryName;

    Named(String binaryName, Kind kind) {
      super(
          URI.create(
              "recourse:///"
                  + java.net.URLEncoder.encode(binaryName, java.nio.charset.StandardCharsets.UTF_8)
                  + kind.extension),
          kind);
      this.binaryName = binaryName;
    }

    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return kind == this.kind && !simpleName.contains("-");
    }
  }

  /** The text of one of the user's compilation units. */
  static final class Source extends Named {
    final CompilationUnitTree unit;
    private @Nullable String text;

    Source(String binaryName, CompilationUnitTree unit) {
      super(binaryName, Kind.SOURCE);
      this.unit = unit;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      try {
        text = text != null ? text : unit.getSourceFile().getCharContent(true).toString();
        return text;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private final class Compiled extends Named {
    private final TypeElement type;

    Compiled(TypeElement type) {
      super(elements.getBinaryName(type).toString(), Kind.CLASS);
      this.type = type;
    }

    @Override
    public InputStream openInputStream() throws IOException {
      String packageName = elements.getPackageOf(type).getQualifiedName().toString();
      String file = binaryName.substring(binaryName.lastIndexOf('.') + 1) + ".class";
      ModuleElement module = elements.getModuleOf(type);
      boolean named = module != null && !module.isUnnamed();
      try {
        return named
            ? filer
                .getResource(
                    StandardLocation.MODULE_PATH,
                    module.getQualifiedName() + "/" + packageName,
                    file)
                .openInputStream()
            : filer.getResource(StandardLocation.CLASS_PATH, packageName, file).openInputStream();
      } catch (IOException | IllegalArgumentException e) {
        return filer
            .getResource(StandardLocation.CLASS_OUTPUT, packageName, file)
            .openInputStream();
      }
    }
  }

  /** The one source file of a top-level class, if the user's compilation has parsed it. */
  Optional<JavaFileObject> source(TypeElement type) {
    TreePath path = trees.getPath(type);
    if (path == null) {
      return Optional.empty();
    }
    CompilationUnitTree unit = path.getCompilationUnit();
    Source source = new Source(elements.getBinaryName(type).toString(), unit);
    Source known = byUnit.putIfAbsent(unit, source);
    if (known == null) {
      sources.put(source.toUri(), source);
    }
    return Optional.of(known == null ? source : known);
  }

  private final Map<CompilationUnitTree, Source> byUnit = new HashMap<>();

  Source byUri(URI uri) {
    return Objects.requireNonNull(sources.get(uri));
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    if (location != StandardLocation.CLASS_PATH) {
      return super.list(location, packageName, kinds, recurse);
    }
    Set<JavaFileObject> found = new LinkedHashSet<>();
    for (PackageElement each : elements.getAllPackageElements(packageName)) {
      for (TypeElement type : ElementFilter.typesIn(each.getEnclosedElements())) {
        source(type).ifPresentOrElse(found::add, () -> addCompiled(type, found));
      }
    }
    return found;
  }

  private void addCompiled(TypeElement type, Set<JavaFileObject> found) {
    found.add(new Compiled(type));
    ElementFilter.typesIn(type.getEnclosedElements()).forEach(nested -> addCompiled(nested, found));
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof Named named ? named.binaryName : super.inferBinaryName(location, file);
  }

  @Override
  public boolean isSameFile(FileObject a, FileObject b) {
    return (a instanceof Named || b instanceof Named) ? a.equals(b) : super.isSameFile(a, b);
  }
}
