package dev.recourse.processor.analysis;

import com.sun.source.tree.Tree;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** A local variable, a parameter, or the receiver of a method. */
public final class Local {
  private final String name;
  private final TypeMirror type;
  private final boolean written;
  final Fact value;

  /** What it depends on once a loop or a block that a variable may leave early is over. */
  final Map<Tree, Fact> after = new LinkedHashMap<>();

  boolean reassigned;
  @Nullable Scope scope;

  Local(String name, TypeMirror type, boolean written, Fact value) {
    this.written = written;
    this.name = name;
    this.type = type;
    this.value = value;
  }

  public String name() {
    return name;
  }

  public TypeMirror type() {
    return type;
  }

  public Time time() {
    return value.time();
  }

  /** Whether the source declares it. */
  public boolean isWritten() {
    return written;
  }

  public boolean isReassigned() {
    return reassigned;
  }
}
