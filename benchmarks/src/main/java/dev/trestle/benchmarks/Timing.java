package dev.trestle.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** Statistics of times. */
final class Timing {
  private Timing() {}

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  static double geometricMean(List<Double> values) {
    return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
  }

  static String rounded(double number) {
    return BigDecimal.valueOf(number).round(new MathContext(3)).toPlainString();
  }
}
