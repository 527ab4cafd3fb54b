package dev.trestle.cli;

import dev.trestle.kernel.Quotient;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ForkJoinPool;

/**
 * Prints fractions in full. A solution of a large network can have thousands of values with ten
 * thousand digits each. Printing those takes seconds, which the search must leave over.
 */
final class FractionPrinter {
  /** The time for a shorter value is not worth counting. */
  private static final int LONG_BITS = 4096;

  private static final int SAMPLES = 32;

  /** For the last check of the solution, and for threads that slow each other. */
  private static final double MARGIN = 1.5;

  private final int threads;

  /** The time to print a value, over the square of its length. Negative until it is measured. */
  private double nanosPerSquare = -1;

  FractionPrinter(int threads) {
    this.threads = Math.min(threads, Runtime.getRuntime().availableProcessors());
  }

  private static double square(Rational value) {
    double bits = value.isLong() ? 0 : Quotient.of(value).bits();
    return bits < LONG_BITS ? 0 : bits * bits;
  }

  /** About how long {@link #print} will take. The first long values are printed to find out. */
  Duration estimate(List<Rational> values) {
    double squares = values.stream().mapToDouble(FractionPrinter::square).sum();
    if (squares > 0 && nanosPerSquare < 0) {
      List<Rational> sample =
          values.stream().filter(value -> square(value) > 0).limit(SAMPLES).toList();
      long start = System.nanoTime();
      printHere(sample);
      nanosPerSquare =
          (double) (System.nanoTime() - start)
              / sample.stream().mapToDouble(FractionPrinter::square).sum();
    }
    return Duration.ofNanos((long) (MARGIN * nanosPerSquare * squares / threads));
  }

  private static List<String> printHere(List<Rational> values) {
    return values.stream().map(Rational::toString).toList();
  }

  List<String> print(List<Rational> values) {
    if (threads == 1 || values.stream().allMatch(value -> square(value) == 0)) {
      return printHere(values);
    }
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      return pool.submit(() -> values.parallelStream().map(Rational::toString).toList()).join();
    } finally {
      pool.shutdown();
    }
  }
}
