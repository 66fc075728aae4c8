package dev.recourse.processor.source;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/** Shows a second compilation the running JDK, and the class path of the user's own compilation. */
final class OuterFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
  private final ClassPath classPath;

  OuterFiles(StandardJavaFileManager platform, ClassPath classPath) {
    super(platform);
    this.classPath = classPath;
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    return location == StandardLocation.CLASS_PATH
        ? List.copyOf(classPath.list(packageName))
        : super.list(location, packageName, kinds, recurse);
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof ClassFile own ? own.binaryName : super.inferBinaryName(location, file);
  }

  @Override
  public boolean isSameFile(FileObject a, FileObject b) {
    return (a instanceof ClassFile || b instanceof ClassFile)
        ? a.equals(b)
        : super.isSameFile(a, b);
  }
}
