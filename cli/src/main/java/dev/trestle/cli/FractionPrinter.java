package dev.trestle.cli;

import dev.trestle.kernel.Quotient;
import dev.trestle.lang.answer.NumberPrinter;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Prints fractions in full. A solution of a large network can have thousands of values with ten
 * thousand digits each. Printing those takes seconds, which the search must leave over.
 *
 * <p>Bringing each to lowest terms would take several times as long again. So they keep the
 * denominator that they share, whose digits are found only once.
 */
final class FractionPrinter {
  /** A shorter value is printed in lowest terms, and its time is not worth counting. */
  private static final int LONG_BITS = 4096;

  private static final int SAMPLES = 32;

  /** For writing the text out, and for threads that slow each other. */
  private static final double MARGIN = 1.5;

  private final int threads;
  private final Map<BigInteger, String> denominators = new ConcurrentHashMap<>();

  /** The time to print a value, over the square of its length. Negative until it is measured. */
  private double nanosPerSquare = -1;

  private volatile boolean hasRounded;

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
      // The first ones pay for compiling and for the denominator, so the quickest counts.
      nanosPerSquare = sample.stream().mapToDouble(this::timeOverSquare).min().orElseThrow();
    }
    return Duration.ofNanos((long) (MARGIN * nanosPerSquare * squares / threads));
  }

  private double timeOverSquare(Rational value) {
    long start = System.nanoTime();
    text(value);
    return (double) (System.nanoTime() - start) / square(value);
  }

  private String text(Rational value) {
    if (square(value) == 0) {
      return value.toString();
    }
    Quotient held = Quotient.of(value);
    return held.bottom().bitLength() < LONG_BITS
        ? value.toString()
        : Rational.of(held.top())
            + "/"
            + denominators.computeIfAbsent(held.bottom(), bottom -> Rational.of(bottom).toString());
  }

  /**
   * The values in full, unless it gets too late for that. Then all the long ones are rounded, and
   * marked so.
   */
  List<String> print(List<Rational> values, BooleanSupplier isLate) {
    Function<Rational, String> inTime =
        value -> {
          if (square(value) > 0 && isLate.getAsBoolean()) {
            hasRounded = true;
            return "";
          }
          return text(value);
        };
    List<String> texts = map(values, inTime);
    return hasRounded ? values.stream().map(FractionPrinter::shortened).toList() : texts;
  }

  private static String shortened(Rational value) {
    if (square(value) == 0) {
      return value.toString();
    }
    // A double is quick to find, and has more digits than are shown.
    double near = value.doubleValue();
    return NumberPrinter.rounded(
        Math.abs(near) >= Double.MIN_NORMAL && Double.isFinite(near) ? Rational.of(near) : value);
  }

  private List<String> map(List<Rational> values, Function<Rational, String> printer) {
    if (threads == 1 || values.stream().allMatch(value -> square(value) == 0)) {
      return values.stream().map(printer).toList();
    }
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      return pool.submit(() -> values.parallelStream().map(printer).toList()).join();
    } finally {
      pool.shutdown();
    }
  }

  /** A note for the user, if values have been rounded. */
  Optional<String> note() {
    return hasRounded
        ? Optional.of(
            "The time limit left no room to print the longest fractions, so they are rounded and marked with ~. With a later limit they come in full.")
        : Optional.empty();
  }
}
