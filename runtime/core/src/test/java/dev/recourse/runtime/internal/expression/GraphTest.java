package dev.recourse.runtime.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recourse.runtime.ModelException;
import java.util.List;
import org.junit.jupiter.api.Test;

class GraphTest {
  private final Graph graph = new Graph();
  private final Node x = graph.decision(0, Kind.INTEGER);
  private final Node y = graph.decision(1, Kind.INTEGER);
  private final Node flag = graph.decision(2, Kind.BOOLEAN);

  private Node number(double value) {
    return graph.constant(value);
  }

  @Test
  void equalSumsAreOneNodeHoweverTheyAreWritten() {
    assertThat(graph.add(graph.add(x, number(2)), y))
        .isSameAs(graph.add(y, graph.add(number(2), x)));
    assertThat(graph.subtract(graph.add(x, y), y)).isSameAs(x);
    assertThat(graph.product(graph.scale(2, x), graph.scale(3, y)))
        .isSameAs(graph.scale(6, graph.product(y, x)));
  }

  @Test
  void decimalCoefficientsCancel() {
    Node sum = graph.linear().add(0.1, x).add(0.2, x).add(-0.3, x).build();
    assertThat(sum).isSameAs(number(0));
  }

  @Test
  void oppositeComparisonsOfWholeNumbersShareANode() {
    assertThat(graph.lessOrEqual(number(4), x))
        .isSameAs(graph.not(graph.lessOrEqual(x, number(3))));
    assertThat(graph.equal(x, y)).isSameAs(graph.equal(y, x));
  }

  @Test
  void logicFolds() {
    assertThat(graph.and(flag, graph.not(flag))).isSameAs(number(0));
    assertThat(graph.or(flag, graph.not(flag))).isSameAs(number(1));
    assertThat(graph.less(number(0), flag)).isSameAs(flag);
    assertThat(graph.not(graph.not(flag))).isSameAs(flag);
  }

  @Test
  void aChoiceBetweenSumsThatDifferByAConstantIsLinear() {
    assertThat(graph.choose(flag, graph.add(x, number(50)), x))
        .isSameAs(graph.add(x, graph.scale(50, flag)));
  }

  @Test
  void extremesFlattenAndDropInfiniteStarts() {
    Node nested = graph.max(List.of(graph.max(List.of(number(Double.NEGATIVE_INFINITY), x)), y, x));
    assertThat(nested).isSameAs(graph.max(List.of(x, y)));
  }

  @Test
  void notANumberIsRefused() {
    assertThatThrownBy(() -> number(Double.NaN))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("NaN");
  }
}
