package shop;

import dev.recourse.annotations.*;
import java.util.List;

@StochasticModel
class Stall extends Trader {
  final List<Product> products = List.of(new Product(5), new Product(9));

  @Maximize
  @Expected
  int profit() {
    return products.stream().mapToInt(product -> product.revenue() - costOf(product.stock)).sum();
  }
}
