package shop;

import prices.*;

abstract class Trader {
  int costOf(int units) {
    var tariff = Tariff.standard();
    int peak = tariff.charge(value -> value, value -> value * Tariff.BASE, Tariff.Season.HIGH);
    return (peak + tariff.bands().get(1).value()) * units;
  }
}
