package shop;

import dev.recourse.annotations.*;
import lombok.Getter;
import lombok.RequiredArgsConstructor;
import lombok.val;

@Getter
@RequiredArgsConstructor
class Product {
  private final Label label;

  @Decision(stage = 1, min = 0, max = 10)
  int stock;

  @Stochastic(values = {2, 4, 6})
  int demand;

  @Constraint
  boolean fitsOnShelf() {
    return getStock() <= getLabel().getShelfSpace();
  }

  int revenue() {
    val price = label.getPrice();
    return price * Math.min(getStock(), getDemand());
  }
}
