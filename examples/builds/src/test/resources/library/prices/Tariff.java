package prices;

import java.util.List;
import java.util.function.ToIntFunction;

/** Compiled on its own, with one of each kind of declaration. */
public abstract class Tariff<T extends Comparable<T>> {
  public static final int BASE = 1;

  public enum Season {
    LOW,
    HIGH
  }

  public record Band<V>(Season season, V value) {}

  public interface Rule {
    int apply(int value);
  }

  public static Tariff<Integer> standard() {
    return new Tariff<>() {
      @Override
      public List<Band<Integer>> bands() {
        return List.of(new Band<>(Season.LOW, 7), new Band<>(Season.HIGH, 1));
      }
    };
  }

  public abstract List<Band<T>> bands();

  public int charge(ToIntFunction<? super T> amount, Rule rule, Season... seasons) {
    return bands().stream()
        .filter(band -> List.of(seasons).contains(band.season()))
        .mapToInt(band -> rule.apply(amount.applyAsInt(band.value())))
        .sum();
  }
}
