package samples;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

@StochasticModel
class Domain extends samples.other.Base<Integer> {
  interface Asset { double value(); default double taxed() { return 0.5 * value(); } }

  static class Crop implements Asset {
    final int week;
    final double price;
    Crop previous;
    @Decision(stageFrom = "week", min = 0, max = 4) int acres;
    @Stochastic(stageFrom = "week", values = {1, 2}) double yield;
    Crop(int week, double price) { this.week = week; this.price = price; }
    @Override public double value() { return price * acres * this.yield; }
    @Constraint boolean grows() { return previous == null || previous.acres <= acres; }
    int luck() { int n = 0; for (double y = this.yield; y < 9; y *= 2) n++; return n; }
  }

  static class Orchard extends Crop {
    @Decision(stage = 1) boolean netted;
    Orchard() { super(2, 7); }
    @Override public double value() { return super.value() - (netted ? 3 : 0); }
    @Override boolean grows() { return super.grows() || netted; }
  }

  class Barn implements Asset {
    @Decision(stage = 1, min = 0, max = 2) int[] bays = new int[2];
    @Override public double value() { return bays[0] - bays[1] + spare + Domain.this.crops.get(0).acres; }
    @Chance(bound = "level") boolean enough(@Over("bays") int i) { return bays[i] >= crops.get(i).yield; }
    double level(int i) { return 0.5 + 0.25 * i; }
  }

  record Pair(Crop first, Crop second) {}

  final List<Crop> crops = List.of(new Crop(1, 2.5), new Crop(2, 4), new Orchard());
  final Crop favourite = crops.get(1);
  final Barn[] barns = {new Barn()};
  final Map<String, Crop> byName = Map.of("apple", crops.get(2));
  @Decision(stage = 1, min = 0, max = 2) int pick;

  Domain() {
    limit = 9;
    crops.get(1).previous = crops.get(0);
    crops.get(2).previous = favourite;
  }

  List<Pair> pairs() { return List.of(new Pair(crops.get(0), crops.get(2))); }

  @Override protected int used() { return crops.stream().mapToInt(crop -> crop.acres).sum(); }
  @Override protected int overhead() { return super.overhead() + 1; }
  @Constraint boolean ordered(@In("pairs") Pair pair) { return pair.first().acres != pair.second().acres; }
  @Constraint boolean small(@In("crops") Crop crop, @Over("barns") int b) { return crop.acres + barns[b].bays[0] <= 5; }

  @Maximize @CVaR(tail = 0.5) double profit() {
    double total = crops.stream().mapToDouble(Crop::value).sum() - overhead();
    for (Asset asset : List.<Asset>of(favourite, barns[0], byName.get("apple"))) total += asset.taxed();
    Crop largest = crops.get(0);
    for (Crop crop : crops) if (crop.acres > largest.acres) largest = crop;
    if (largest instanceof Orchard orchard && orchard.netted) total += 1;
    for (Crop crop : crops) if (crop instanceof Orchard o && pick > 0) total += o.netted ? 1 : 2;
    return total + largest.price + crops.get(pick).value() + crops.get(pick).acres + favourite.luck() + (largest == favourite ? 1 : 0);
  }

  static List<Handle<?>> handles() {
    return List.of(DomainModel.crops(2).netted(), DomainModel.favourite().yield(), DomainModel.favourite().yield_(),
        DomainModel.barns(0).bays(1), DomainModel.crops(2).previous().acres(), DomainModel.spare());
  }
}
