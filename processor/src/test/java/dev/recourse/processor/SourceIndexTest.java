package dev.recourse.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class SourceIndexTest {
  private static final String VERSION_1 =
      """
      recourse-sources\t1
      shop.Stall\tshop.Label\tProduct.java
      shop.Stall\tshop.Stall\tStall.java
      """;

  @Test
  void readsAndWritesVersion1() {
    SourceIndex index = SourceIndex.parse(VERSION_1);
    assertThat(index.readersOf(Set.of("shop.Label"))).containsExactly("shop.Stall");
    assertThat(index.readersOf(Set.of("shop.Main"))).isEmpty();
    assertThat(index.classesOf("shop.Stall")).containsEntry("shop.Label", "Product.java");
    assertThat(index.text()).isEqualTo(VERSION_1);
  }

  @Test
  void ignoresAnotherVersion() {
    assertThat(SourceIndex.parse(VERSION_1.replace("\t1", "\t2")).isEmpty()).isTrue();
  }
}
