package dev.recourse.ortools.internal.linear;

import dev.recourse.runtime.internal.expression.Global;
import dev.recourse.runtime.internal.expression.Graph;
import dev.recourse.runtime.internal.expression.Kind;
import dev.recourse.runtime.internal.expression.Linear;
import dev.recourse.runtime.internal.expression.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Spells the global constraints out in comparisons and logic, so they can be negated and counted
 * too.
 */
final class GlobalForms {
  private final Lowering lowering;
  private final Graph graph;
  private final Bounds bounds;

  GlobalForms(Lowering lowering) {
    this.lowering = lowering;
    graph = lowering.graph;
    bounds = lowering.bounds;
  }

  /** One that is required holds in every solution, which allows a smaller form. */
  Node lower(Node node, boolean required) {
    Global global = node.global();
    List<Node> arguments = node.arguments();
    if (global instanceof Global.Table table) {
      return graph.or(
          Arrays.stream(table.rows())
              .filter(row -> row.length == arguments.size())
              .map(
                  row ->
                      all(
                          row.length,
                          i -> lowering.is(arguments.get(i), row[i], table.rows().length)))
              .toList());
    }
    if (global instanceof Global.BinPacking packing) {
      return binPacking(arguments, packing.items());
    }
    if (global instanceof Global.Circuit) {
      return circuit(arguments, required);
    }
    if (global instanceof Global.AllDifferent) {
      return allDifferent(arguments);
    }
    List<Node> values = arguments.stream().map(lowering::of).toList();
    return global instanceof Global.Cumulative ? cumulative(values) : lexLessOrEqual(values);
  }

  private Node all(int count, IntFunction<Node> condition) {
    return graph.and(IntStream.range(0, count).mapToObj(condition).toList());
  }

  private Node sum(int count, IntFunction<Node> term) {
    Linear sum = graph.linear();
    IntStream.range(0, count).mapToObj(term).forEach(sum::add);
    return sum.build();
  }

  private Node isIndex(Node node, int count) {
    Node value = lowering.of(node);
    return graph.and(
        graph.lessOrEqual(graph.constant(0), value), graph.less(value, graph.constant(count)));
  }

  private Node allDifferent(List<Node> nodes) {
    int n = nodes.size();
    double lo = nodes.stream().mapToDouble(bounds::lo).min().orElse(0);
    double span = nodes.stream().mapToDouble(bounds::hi).max().orElse(0) - lo + 1;
    if (span <= 4.0 * n) {
      return all(
          (int) span,
          step ->
              graph.lessOrEqual(
                  sum(n, i -> lowering.is(nodes.get(i), lo + step, (int) span)),
                  graph.constant(1)));
    }
    return all(
        n,
        i ->
            all(
                i,
                j -> {
                  Node a = lowering.of(nodes.get(i));
                  Node b = lowering.of(nodes.get(j));
                  return graph.or(graph.less(a, b), graph.less(b, a));
                }));
  }

  private Node circuit(List<Node> next, boolean required) {
    int n = next.size();
    Node permutation =
        graph.and(
            all(n, i -> isIndex(next.get(i), n)),
            all(
                n,
                j ->
                    graph.lessOrEqual(
                        sum(n, i -> lowering.is(next.get(i), j, n)), graph.constant(1))));
    if (required) {
      // Miller, Tucker and Zemlin: the rank rises along every arc but the one back to 0.
      List<Node> rank =
          IntStream.range(0, n)
              .mapToObj(i -> i == 0 ? graph.constant(0) : lowering.helper(Kind.INTEGER, 1, n - 1))
              .toList();
      for (int i = 0; i < n; i++) {
        for (int j = 1; j < n; j++) {
          Node rise =
              graph
                  .linear()
                  .add(rank.get(j))
                  .add(-1, rank.get(i))
                  .add(-n, lowering.is(next.get(i), j, n))
                  .build();
          lowering.require(graph.lessOrEqual(graph.constant(1 - n), rise));
        }
      }
      return permutation;
    }
    List<Node> conditions = new ArrayList<>(List.of(permutation));
    List<Node> at = IntStream.range(0, n).mapToObj(i -> graph.constant(i == 0)).toList();
    for (int step = 1; step < n; step++) {
      List<Node> before = at;
      at =
          IntStream.range(0, n)
              .mapToObj(
                  j ->
                      graph.or(
                          IntStream.range(0, n)
                              .mapToObj(
                                  i -> graph.and(before.get(i), lowering.is(next.get(i), j, n)))
                              .toList()))
              .toList();
      conditions.add(graph.not(at.get(0)));
    }
    return graph.and(conditions);
  }

  private Node cumulative(List<Node> values) {
    int n = values.size() / 3;
    Node capacity = values.get(3 * n);
    Node natural = all(2 * n + 1, i -> graph.lessOrEqual(graph.constant(0), values.get(n + i)));
    return graph.and(
        natural,
        all(
            n,
            i ->
                graph.lessOrEqual(
                    sum(
                        n,
                        j -> {
                          Node start = values.get(i);
                          Node running =
                              graph.and(
                                  graph.lessOrEqual(values.get(j), start),
                                  graph.less(start, graph.add(values.get(j), values.get(n + j))));
                          return lowering.when(running, values.get(2 * n + j));
                        }),
                    capacity)));
  }

  private Node binPacking(List<Node> nodes, int items) {
    int bins = nodes.size() - 2 * items;
    return graph.and(
        all(items, i -> isIndex(nodes.get(i), bins)),
        all(
            bins,
            bin ->
                graph.lessOrEqual(
                    sum(
                        items,
                        i ->
                            lowering.when(
                                lowering.is(nodes.get(i), bin, bins),
                                lowering.of(nodes.get(items + i)))),
                    lowering.of(nodes.get(2 * items + bin)))));
  }

  private Node lexLessOrEqual(List<Node> values) {
    int n = values.size() / 2;
    Node rest = graph.constant(true);
    for (int i = n - 1; i >= 0; i--) {
      Node a = values.get(i);
      Node b = values.get(n + i);
      rest = graph.and(graph.lessOrEqual(a, b), graph.or(graph.less(a, b), rest));
    }
    return rest;
  }
}
