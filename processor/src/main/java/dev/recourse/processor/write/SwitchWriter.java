package dev.recourse.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import dev.recourse.processor.analysis.Local;
import dev.recourse.processor.analysis.Operand;
import dev.recourse.processor.analysis.Syntax;
import dev.recourse.processor.analysis.Variant;
import dev.recourse.processor.model.Mirrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.lang.model.type.TypeMirror;

/** Writes switches: as they are on data, and as one test for each case on a term. */
final class SwitchWriter {
  private final TwinWriter out;

  SwitchWriter(TwinWriter out) {
    this.out = out;
  }

  CodeBlock statement(SwitchTree tree) {
    return out.leavable(
        new Variant.Target(tree, false),
        "cases",
        () -> cases(tree, tree.getExpression(), tree.getCases()));
  }

  /** A switch expression that is plain Java. */
  CodeBlock expression(SwitchExpressionTree tree) {
    out.resultTypes.put(tree, out.type(tree));
    return out.access.cast(
        out.type(tree), Code.of("($L)", onData(tree.getExpression(), tree.getCases(), true)));
  }

  CodeBlock term(SwitchExpressionTree tree) {
    out.resultTypes.put(tree, out.type(tree));
    return Code.of(
        "trace.block($L)",
        out.withExit(
            new Variant.Target(tree, false),
            "cases",
            () -> cases(tree, tree.getExpression(), tree.getCases())));
  }

  private CodeBlock cases(Tree owner, ExpressionTree selector, List<? extends CaseTree> cases) {
    return out.isJava(selector)
        ? Code.of("$L\n", onData(selector, cases, false))
        : onTerm(owner, out.operand(selector), cases);
  }

  private CodeBlock onData(
      ExpressionTree selector, List<? extends CaseTree> cases, boolean isExpression) {
    boolean isEnum = Mirrors.isEnum(out.type(selector));
    boolean byName = isEnum && !out.access.canName(out.type(selector));
    CodeBlock key =
        byName ? Code.of("($L.name())", out.java.write(selector)) : out.java.write(selector);
    CodeBlock.Builder code = CodeBlock.builder();
    boolean arrows = cases.stream().anyMatch(each -> each.getCaseKind() == CaseTree.CaseKind.RULE);
    for (int i = 0; i < cases.size(); i++) {
      List<CodeBlock> labels =
          cases.get(i).getExpressions().stream()
              .map(
                  label ->
                      isEnum
                          ? Code.of(
                              byName ? "$S" : "$L",
                              Objects.requireNonNull(out.source.element(label)).getSimpleName())
                          : out.java.write(label))
              .toList();
      code.add(labels.isEmpty() ? Code.of("default") : Code.of("case $L", Code.list(labels)));
      code.add("$L $L\n", arrows ? " ->" : ":", Code.braces(body(cases, i)));
    }
    if (byName
        && isExpression
        && cases.stream().noneMatch(each -> each.getExpressions().isEmpty())) {
      code.add(
          "default$L throw new $T();\n", arrows ? " ->" : ":", IncompatibleClassChangeError.class);
    }
    return Code.of("switch $L $L", key, Code.braces(code.build()));
  }

  /**
   * The statements of a case. Java lets it assign to the variables of earlier ones, so it gets its
   * own.
   */
  private CodeBlock body(List<? extends CaseTree> cases, int position) {
    CaseTree tree = cases.get(position);
    if (tree.getBody() instanceof ExpressionTree value) {
      return out.statements.leave(value, "yield", value);
    }
    List<CodeBlock> code = new ArrayList<>();
    for (CaseTree earlier : cases.subList(0, position)) {
      for (StatementTree statement : Syntax.statements(earlier)) {
        if (statement instanceof VariableTree variable && out.local(variable).isReassigned()) {
          Local local = out.local(variable);
          code.add(
              Code.statement(out.statements.declare(local, out.names.fresh(local.name()), null)));
        }
      }
    }
    code.add(
        tree.getBody() instanceof StatementTree only
            ? out.statements.inside(only)
            : out.statements.all(Syntax.statements(tree)));
    return Code.sequence(code);
  }

  private CodeBlock onTerm(Tree owner, Operand selector, List<? extends CaseTree> cases) {
    String key = out.names.fresh("key");
    String exit = Objects.requireNonNull(out.exits.get(new Variant.Target(owner, false)));
    CodeBlock.Builder code = CodeBlock.builder();
    code.add(
        "$T $L = $L;\n",
        Api.TERM,
        key,
        out.terms.value(selector, out.terms.unboxed(selector.type())));
    List<CaseTree> entering = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      CaseTree tree = cases.get(i);
      entering.add(tree);
      boolean arrow = tree.getCaseKind() == CaseTree.CaseKind.RULE;
      boolean byDefault = entering.stream().anyMatch(each -> each.getExpressions().isEmpty());
      int position = i;
      if (i == cases.size() - 1 && (byDefault || owner instanceof SwitchExpressionTree)) {
        // Every path that is still going belongs here.
        code.add("$L\n", Code.braces(body(cases, position)));
      } else if (arrow || !Syntax.statements(tree).isEmpty()) {
        List<? extends CaseTree> tested =
            byDefault ? cases.stream().filter(each -> !entering.contains(each)).toList() : entering;
        CodeBlock test = matches(key, selector.type(), tested);
        CodeBlock end =
            arrow && owner instanceof SwitchTree ? Code.of("$L.jump();\n", exit) : Code.of("");
        CodeBlock arm =
            out.statements.arm(
                () ->
                    Code.sequence(
                        List.of(
                            body(cases, position),
                            Syntax.endsInJump(Syntax.statements(tree)) ? Code.of("") : end)));
        code.add("trace.when($L$L, $L);\n", test, byDefault ? ".not()" : "", arm);
      }
      if (arrow || Syntax.endsInJump(Syntax.statements(tree))) {
        entering.clear();
      }
    }
    return code.build();
  }

  private CodeBlock matches(String key, TypeMirror type, List<? extends CaseTree> cases) {
    List<CodeBlock> labels =
        cases.stream()
            .flatMap(each -> each.getExpressions().stream())
            .map(out.java::write)
            .toList();
    if (Mirrors.className(type).equals("java.lang.String")) {
      return Code.of(
          "trace.observe($1S, boolean.class, $2T.of(), $3L -> $2T.of($4L).contains($3L[0]), $5L)",
          "switch",
          List.class,
          out.names.fresh("in"),
          Code.list(labels),
          key);
    }
    return labels.stream()
        .map(label -> Code.of("$L.equalTo($L)", key, label))
        .reduce((a, b) -> Code.of("$L.or($L)", a, b))
        .orElse(Code.of("trace.of(false)"));
  }
}
