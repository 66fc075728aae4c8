package dev.recourse.processor.source;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import org.jspecify.annotations.Nullable;

/** Finds in the user's compilation the tree that the second one has parsed again. */
final class OuterTree extends TreeScanner<@Nullable Void, @Nullable Void> {
  private final SourcePositions positions;
  private final CompilationUnitTree unit;
  private final Tree.Kind kind;
  private final long start;
  private final long end;
  private Tree before;
  private @Nullable Tree same;

  private OuterTree(Trees trees, CompilationUnitTree unit, Tree.Kind kind, long start, long end) {
    this.positions = trees.getSourcePositions();
    this.unit = unit;
    this.kind = kind;
    this.start = start;
    this.end = end;
    before = unit;
  }

  /** The tree of this kind and extent, or else the last one that starts before it. */
  static Tree find(Trees trees, CompilationUnitTree unit, Tree.Kind kind, long start, long end) {
    OuterTree search = new OuterTree(trees, unit, kind, start, end);
    search.scan(unit, null);
    return search.same != null ? search.same : search.before;
  }

  @Override
  public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
    long from = tree == null ? -1 : positions.getStartPosition(unit, tree);
    if (tree != null && from >= 0 && from <= start) {
      before = tree;
      // A compilation does not always keep where its trees end.
      if (from == start
          && tree.getKind() == kind
          && (same == null || positions.getEndPosition(unit, tree) == end)) {
        same = tree;
      }
    }
    return super.scan(tree, null);
  }
}
