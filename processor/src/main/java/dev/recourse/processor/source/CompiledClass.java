package dev.recourse.processor.source;

import dev.recourse.processor.model.Hierarchy;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Stream;
import javax.annotation.processing.Filer;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/** A class file of the user's compilation, read through javac's filer. */
final class CompiledClass extends ClassFile {
  private final Filer filer;
  private final String packageName;
  private final @Nullable ModuleElement module;

  private CompiledClass(TypeElement type, Elements elements, Filer filer) {
    super(elements.getBinaryName(type).toString(), Kind.CLASS);
    this.filer = filer;
    packageName = elements.getPackageOf(type).getQualifiedName().toString();
    module = elements.getModuleOf(type);
  }

  /** The files of a class and of those nested in it. */
  static Stream<ClassFile> of(TypeElement type, Elements elements, Filer filer) {
    return Hierarchy.withNested(type).stream()
        .map(each -> new CompiledClass(each, elements, filer));
  }

  @Override
  public InputStream openInputStream() throws IOException {
    try {
      return module == null || module.isUnnamed()
          ? open(StandardLocation.CLASS_PATH, packageName)
          : open(StandardLocation.MODULE_PATH, module.getQualifiedName() + "/" + packageName);
    } catch (IOException | IllegalArgumentException notALibrary) {
      return open(StandardLocation.CLASS_OUTPUT, packageName);
    }
  }

  private InputStream open(StandardLocation location, String place) throws IOException {
    String file = binaryName.substring(binaryName.lastIndexOf('.') + 1) + ".class";
    return filer.getResource(location, place, file).openInputStream();
  }
}
