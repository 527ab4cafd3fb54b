package dev.trestle.cli;

import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Objects;

/** Reads the values of options, for the command line and the REPL alike. */
final class Values {
  private Values() {}

  /** Throws an {@link IllegalArgumentException} that says what is wanted. */
  static Rational nonNegative(String text) {
    try {
      Rational value = Rational.parse(text);
      if (value.signum() >= 0) {
        return value;
      }
    } catch (IllegalArgumentException | ArithmeticException notNumber) {
      throw new IllegalArgumentException("expected a number, but found '" + text + "'", notNumber);
    }
    throw new IllegalArgumentException(
        "expected a number that is not negative, but found '" + text + "'");
  }

  static Duration seconds(String text) {
    return Duration.ofNanos((long) (nonNegative(text).doubleValue() * 1e9));
  }

  static long positive(String text) {
    Rational value = nonNegative(text);
    if (!value.isLong() || value.signum() == 0) {
      throw new IllegalArgumentException(
          "expected a whole number from 1 up, but found '" + text + "'");
    }
    return value.longValueExact();
  }

  static int threads(String text) {
    return new Threads((int) Math.min(positive(text), Integer.MAX_VALUE)).count();
  }

  static long whole(String text) {
    try {
      return new BigInteger(text).longValue();
    } catch (NumberFormatException notWhole) {
      throw new IllegalArgumentException(
          "expected a whole number, but found '" + text + "'", notWhole);
    }
  }

  static boolean delays(String mode) {
    if (!mode.equals("delay") && !mode.equals("propagate")) {
      throw new IllegalArgumentException(
          "expected 'propagate' or 'delay', but found '" + mode + "'");
    }
    return mode.equals("delay");
  }

  /** Why a file could not be used, without its name. */
  static String cause(Exception problem) {
    if (problem instanceof NoSuchFileException) {
      return "there is no such file";
    }
    if (problem instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        problem instanceof java.nio.file.FileSystemException system
            ? system.getReason()
            : problem.getMessage());
  }

  static String version() {
    return "Trestle "
        + Objects.requireNonNullElse(
            Values.class.getPackage().getImplementationVersion(), "(development build)");
  }
}
