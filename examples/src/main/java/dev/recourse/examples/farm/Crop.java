package dev.recourse.examples.farm;

import dev.recourse.annotations.Decision;
import dev.recourse.annotations.Stage;

/** A crop, with what is planted of it and what is kept of it in each year. Amounts are in tons. */
public final class Crop {
  /** What a ton fetches up to a quota and beyond it, and what a ton that is missing costs. */
  record Market(double price, double quota, double priceBeyond, double purchasePrice) {
    static Market of(double price, double purchasePrice) {
      return new Market(price, 0, price, purchasePrice);
    }
  }

  static final double STORAGE_COST = 10;

  final String name;
  final double tonsPerAcre;
  final double plantingCost;
  final double feed;
  final Market market;

  @Decision(stage = Stage.EACH, min = 0)
  final double[] acres;

  /** Chosen once the year's harvest is in, and so with the next year's acres. */
  @Decision(stage = Stage.EACH, firstStage = 2, min = 0)
  final double[] kept;

  Crop(
      String name, double tonsPerAcre, double plantingCost, double feed, Market market, int years) {
    this.name = name;
    this.tonsPerAcre = tonsPerAcre;
    this.plantingCost = plantingCost;
    this.feed = feed;
    this.market = market;
    acres = new double[years];
    // Only feed is stored, and none past the last year.
    kept = new double[feed > 0 ? years - 1 : 0];
  }

  double keptAfter(int year) {
    return year >= 0 && year < kept.length ? kept[year] : 0;
  }

  /** What is left to sell once the cattle are fed. Below 0, it is what has to be bought. */
  double surplus(int year, double weather) {
    return tonsPerAcre * weather * acres[year] + keptAfter(year - 1) - keptAfter(year) - feed;
  }

  double proceeds(double surplus) {
    if (feed > 0) {
      return surplus > 0 ? market.price() * surplus : market.purchasePrice() * surplus;
    }
    return market.price() * Math.min(surplus, market.quota())
        + market.priceBeyond() * Math.max(surplus - market.quota(), 0);
  }

  double profit(int year, double weather) {
    return proceeds(surplus(year, weather))
        - plantingCost * acres[year]
        - STORAGE_COST * keptAfter(year);
  }
}
