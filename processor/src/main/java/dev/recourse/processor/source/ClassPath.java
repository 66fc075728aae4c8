package dev.recourse.processor.source;

import java.util.Collection;

/**
 * What the user's compilation can see, as files for a second one. A processor is not told the real
 * class path.
 */
interface ClassPath {
  Collection<ClassFile> list(String packageName);
}
