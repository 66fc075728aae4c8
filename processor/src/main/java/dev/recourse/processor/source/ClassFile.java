package dev.recourse.processor.source;

import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import javax.tools.SimpleJavaFileObject;

/**
 * A file that the second compilation is given for a class, and that knows the name of that class.
 */
abstract class ClassFile extends SimpleJavaFileObject {
  final String binaryName;

  ClassFile(String binaryName, Kind kind) {
    super(
        URI.create(
            "recourse:///"
                + URLEncoder.encode(binaryName, StandardCharsets.UTF_8)
                + kind.extension),
        kind);
    this.binaryName = binaryName;
  }

  /** Any class may be in it, but it is no {@code module-info} or {@code package-info}. */
  @Override
  public boolean isNameCompatible(String simpleName, Kind kind) {
    return kind == this.kind && !simpleName.contains("-");
  }
}
