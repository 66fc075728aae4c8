package shop;

import dev.recourse.annotations.*;
import dev.recourse.runtime.*;

class Product {
  final int price;
  final Distribution<Integer> forecast = Distribution.of(new int[] {2, 4, 6}, new double[] {1, 1, 1});

  @Decision(stage = 1, min = 0, max = 10)
  int stock;

  @Stochastic(from = "forecast")
  int demand;

  Product(int price) {
    this.price = price;
  }

  @Constraint
  boolean fitsOnShelf() {
    return stock <= 3;
  }

  int revenue() {
    return price * Math.min(stock, demand);
  }
}
