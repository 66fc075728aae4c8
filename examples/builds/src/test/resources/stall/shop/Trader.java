package shop;

abstract class Trader {
  int costOf(int units) {
    return 2 * units;
  }
}
