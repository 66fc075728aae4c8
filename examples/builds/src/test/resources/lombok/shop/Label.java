package shop;

import lombok.Builder;
import lombok.Value;

@Value
@Builder
class Label {
  int price;
  @Builder.Default int shelfSpace = 3;
}
