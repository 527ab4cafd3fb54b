package dev.trestle.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Statistics and table rows. */
final class Timing {
  private Timing() {}

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  static double geometricMean(List<Double> values) {
    return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
  }

  static void header(String... titles) {
    row((Object[]) titles);
    System.out.println("|---" + "|---:".repeat(titles.length - 1) + "|");
  }

  /** A double is shown to three digits. */
  static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double number ? rounded(number) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  static String rounded(double number) {
    return BigDecimal.valueOf(number).round(new MathContext(3)).toPlainString();
  }
}
