package dev.recourse.processor.analysis;

import com.sun.source.tree.ExpressionTree;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * What a call is given: an expression, or a local that stands for none in the source. That is an
 * implicit receiver, whose type may be that of an enclosing class, or a method reference's
 * parameter.
 */
public record Operand(
    @Nullable ExpressionTree tree, @Nullable Local local, TypeMirror type, Time time) {
  Operand(Local local, TypeMirror type) {
    this(null, local, type, local.time());
  }
}
