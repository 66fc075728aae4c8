package dev.recourse.examples.farm;

import dev.recourse.annotations.Constraint;
import dev.recourse.annotations.Expected;
import dev.recourse.annotations.Maximize;
import dev.recourse.annotations.Over;
import dev.recourse.annotations.Stage;
import dev.recourse.annotations.Stochastic;
import dev.recourse.annotations.StochasticModel;
import dev.recourse.runtime.Distribution;
import dev.recourse.runtime.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A farmer shares out the land before each year's weather is known. The data and the one-year
 * problem are from Birge and Louveaux, Introduction to Stochastic Programming. The ten kinds of
 * weather, the later years and the storage are ours.
 */
@StochasticModel
public final class Farm {
  static final double LAND = 500;

  final List<Crop> crops;
  final Distribution<Double> climate;

  /** The factor on every yield. */
  @Stochastic(stage = Stage.EACH, from = "climate")
  final double[] weather;

  Farm(int years, Distribution<Double> climate) {
    this.climate = climate;
    weather = new double[years];
    crops =
        List.of(
            new Crop("wheat", 2.5, 150, 200, Crop.Market.of(170, 238), years),
            new Crop("corn", 3, 230, 240, Crop.Market.of(150, 210), years),
            new Crop("beet", 20, 260, 0, new Crop.Market(36, 6000, 10, 0), years));
  }

  /** The textbook's problem: one year, whose yields are normal, or a fifth below or above. */
  public static Problem<Farm> textbook() {
    return threeWeathers(1);
  }

  /** The textbook's three kinds of weather, in each year. */
  public static Problem<Farm> threeWeathers(int years) {
    return problem(years, 0.8, 1, 1.2);
  }

  /** Ten kinds of weather, from 0.55 to 1.45, in each year. Four years make 10,000 scenarios. */
  public static Problem<Farm> tenWeathers(int years) {
    return problem(years, IntStream.range(0, 10).mapToDouble(k -> (55 + 10 * k) / 100.0).toArray());
  }

  /** Each year has one of these factors on its yields, all equally likely. */
  public static Problem<Farm> problem(int years, double... factors) {
    Distribution<Double> climate =
        Distribution.of(factors, Arrays.stream(factors).map(factor -> 1).toArray());
    return FarmModel.of(() -> new Farm(years, climate));
  }

  @Constraint
  boolean withinLand(@Over("weather") int year) {
    double planted = 0;
    for (Crop crop : crops) {
      planted += crop.acres[year];
    }
    return planted <= LAND;
  }

  @Maximize
  @Expected
  public double profit() {
    double total = 0;
    for (int year = 0; year < weather.length; year++) {
      for (Crop crop : crops) {
        total += crop.profit(year, weather[year]);
      }
    }
    return total;
  }
}
