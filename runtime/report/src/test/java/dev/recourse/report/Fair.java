package dev.recourse.report;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import java.util.List;

/** A model whose names and values look like markup. */
@StochasticModel
class Fair {
  static final String MARKUP = "</script><u id=\"stray\">R&D</u><!-- {a} $1 %s";

  static class Stall {
    final String name;

    @Decision(stage = 1, min = 1, max = 3)
    int tables;

    Stall(String name) {
      this.name = name;
    }
  }

  final List<Stall> stalls = List.of(new Stall("cakes " + MARKUP), new Stall("books"));
  final Distribution<String> news = Distribution.of(List.of("quiet", MARKUP), new double[] {1, 3});

  @Stochastic(from = "news")
  String headline;

  @Decision(stage = 2)
  boolean advertise;

  @Maximize
  @Expected
  int takings() {
    return stalls.get(0).tables
        - stalls.get(1).tables
        + (advertise == headline.equals("quiet") ? headline.length() : 0);
  }
}
