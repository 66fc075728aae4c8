/**
 * Expression graphs as Choco models, and the searches over them: the {@code EXPANDED} engine, and
 * the subproblems of {@code TREE}. Choco's own constraints take every node that is a small whole
 * number; the rest is propagated in doubles, so that nothing is scaled and nothing overflows.
 */
@NullMarked
package dev.recourse.runtime.internal.choco;

import org.jspecify.annotations.NullMarked;
