package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FractionPrinterTest {
  private static final BigInteger BOTTOM = BigInteger.valueOf(7).pow(3000);

  private static BigInteger top(int k) {
    return BOTTOM.divide(BigInteger.TWO).multiply(BigInteger.valueOf(7L * k + 1));
  }

  @Test
  void onlyLongValuesNeedTimeAndThreadsKeepTheirOrder() {
    FractionPrinter printer = new FractionPrinter(2);
    assertEquals(Duration.ZERO, printer.estimate(List.of(Rational.of(1, 3), Rational.ONE)));
    List<Rational> values =
        IntStream.range(0, 50).mapToObj(k -> Rational.of(top(k), BOTTOM)).toList();
    assertTrue(printer.estimate(values).toNanos() > 0);
    assertEquals(
        IntStream.range(0, 50).mapToObj(k -> top(k) + "/" + BOTTOM).toList(),
        printer.print(values, () -> false));
    assertTrue(printer.note().isEmpty());
  }

  @Test
  void longValuesKeepTheirCommonDenominator() {
    BigInteger top = BigInteger.valueOf(3).pow(5320).multiply(BigInteger.valueOf(7));
    assertEquals(
        List.of(top + "/" + BOTTOM, "1/3"),
        new FractionPrinter(1)
            .print(List.of(Rational.of(top, BOTTOM), Rational.of(2, 6)), () -> false));
  }

  @Test
  void pastTheLimitAllLongValuesAreRoundedAndMarked() {
    FractionPrinter printer = new FractionPrinter(1);
    Iterator<Boolean> isLate = List.of(false, true).iterator();
    List<Rational> values =
        List.of(Rational.of(top(0), BOTTOM), Rational.of(1, 3), Rational.of(top(1), BOTTOM));
    assertEquals(List.of("~0.5", "1/3", "~4"), printer.print(values, isLate::next));
    assertTrue(printer.note().isPresent());
  }
}
