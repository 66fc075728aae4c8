package shop;

import dev.recourse.annotations.*;
import java.util.List;

@StochasticModel
class Stall extends Trader {
  final List<Product> products =
      List.of(new Product(Label.builder().price(5).build()), new Product(Label.builder().price(9).build()));

  @Maximize
  @Expected
  int profit() {
    return products.stream().mapToInt(product -> product.revenue() - costOf(product.getStock())).sum();
  }
}
