package dev.recourse.processor.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.StandardLocation;

/** Lists packages from javac's elements, and reads class files through its filer. */
final class JavacClassPath implements ClassPath {
  private final Elements elements;
  private final Filer filer;
  private final SourceFinder sources;

  JavacClassPath(ProcessingEnvironment environment, SourceFinder sources) {
    this.elements = environment.getElementUtils();
    this.filer = environment.getFiler();
    this.sources = sources;
  }

  @Override
  public Collection<ClassFile> list(String packageName) {
    Set<ClassFile> found = new LinkedHashSet<>();
    for (PackageElement each : elements.getAllPackageElements(packageName)) {
      for (TypeElement type : ElementFilter.typesIn(each.getEnclosedElements())) {
        sources.find(type).ifPresentOrElse(found::add, () -> addCompiled(type, found));
      }
    }
    return found;
  }

  private void addCompiled(TypeElement type, Set<ClassFile> found) {
    found.add(new Compiled(type));
    ElementFilter.typesIn(type.getEnclosedElements()).forEach(nested -> addCompiled(nested, found));
  }

  private final class Compiled extends ClassFile {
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
      try {
        return module == null || module.isUnnamed()
            ? open(StandardLocation.CLASS_PATH, packageName, file)
            : open(
                StandardLocation.MODULE_PATH, module.getQualifiedName() + "/" + packageName, file);
      } catch (IOException | IllegalArgumentException elsewhere) {
        try {
          return open(StandardLocation.CLASS_OUTPUT, packageName, file);
        } catch (IOException | IllegalArgumentException notOwn) {
          // Maven compiles a module's tests with its classes patched in, and on the class path too.
          return open(StandardLocation.CLASS_PATH, packageName, file);
        }
      }
    }

    private InputStream open(StandardLocation location, String packageName, String file)
        throws IOException {
      return filer.getResource(location, packageName, file).openInputStream();
    }
  }
}
