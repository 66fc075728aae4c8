package dev.recourse.examples.cli;

import dev.recourse.runtime.ModelException;
import dev.recourse.runtime.Reduction;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a reduction such as {@code dupacova:100}. */
final class ReductionConverter implements ITypeConverter<Reduction> {
  static final String FORMS =
      "expected, top:N, sample:N, latin-hypercube:N, dupacova:N or branching:K,K...";

  private static final Map<String, IntFunction<Reduction>> SIZED =
      Map.of(
          "top",
          Reduction::top,
          "sample",
          Reduction::sample,
          "latinhypercube",
          Reduction::latinHypercube,
          "dupacova",
          Reduction::dupacova);

  @Override
  public Reduction convert(String text) {
    String method = text.replaceFirst(":.*", "").replace("-", "").toLowerCase(Locale.ROOT);
    if (text.equalsIgnoreCase("expected")) {
      return Reduction.expected();
    }
    if (text.matches("[^:]+:\\d{1,9}(,\\d{1,9})*")) {
      int[] numbers =
          Arrays.stream(text.replaceFirst(".*:", "").split(","))
              .mapToInt(Integer::parseInt)
              .toArray();
      IntFunction<Reduction> sized = SIZED.get(method);
      try {
        if (method.equals("branching")) {
          return Reduction.branching(numbers);
        }
        if (sized != null && numbers.length == 1) {
          return sized.apply(numbers[0]);
        }
      } catch (ModelException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
    throw new TypeConversionException("'" + text + "' is none of " + FORMS);
  }
}
