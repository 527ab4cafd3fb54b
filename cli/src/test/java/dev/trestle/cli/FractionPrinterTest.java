package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.time.Duration;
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
        printer.print(values));
  }
}
