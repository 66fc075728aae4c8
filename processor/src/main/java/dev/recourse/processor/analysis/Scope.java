package dev.recourse.processor.analysis;

import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Code that runs only if some condition lets it: an arm of a branch, or a statement that a jump may
 * leave.
 *
 * @param owner the statement that a jump leaves, or null for an arm
 */
record Scope(@Nullable Scope parent, Kind kind, @Nullable Tree owner, Fact control) {
  enum Kind {
    ARM,
    /** An arm that ends in a jump, so that only the target of that sees what it assigns. */
    LEAVING_ARM,
    BREAK,
    CONTINUE,
    /** A method, a lambda or a switch expression: a jump out of it brings a value. */
    RESULT
  }

  /** This scope and those around it, as far as the given one and without it. */
  List<Scope> upTo(@Nullable Scope outer) {
    List<Scope> scopes = new ArrayList<>();
    for (Scope scope = this; scope != null && !scope.equals(outer); scope = scope.parent) {
      scopes.add(scope);
    }
    return scopes;
  }

  /** What decides whether this is reached from the given scope. */
  Time controlSince(@Nullable Scope outer) {
    return upTo(outer).stream().map(scope -> scope.control.time()).reduce(Time.DATA, Time::join);
  }
}
