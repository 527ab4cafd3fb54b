package dev.trestle.formats.text;

import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads decimals and fractions such as 1/3 exactly. Files repeat their numbers a lot, so equal ones
 * are shared.
 */
public final class Numbers {
  public static final int MAX_EXPONENT = 1000;
  private static final int MAX_REMEMBERED = 1 << 16;
  private static final int LONG_DIGITS = 18;

  /** A decimal, perhaps with Fortran's D for the E. */
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD]([+-]?+\\d++))?+");

  private final Map<String, Rational> known = new HashMap<>();

  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /**
   * Returns null if it is no number. Throws {@link IllegalArgumentException} past the limit, or for
   * a division by zero.
   */
  public @Nullable Rational parse(String text) {
    Rational value = known.get(text);
    if (value == null) {
      value = text.indexOf('/') < 0 ? decimal(text) : fraction(text);
      if (value != null && known.size() < MAX_REMEMBERED) {
        known.put(text, value);
      }
    }
    return value;
  }

  private static @Nullable Rational fraction(String text) {
    int slash = text.indexOf('/');
    Rational numerator = decimal(text.substring(0, slash));
    Rational denominator = decimal(text.substring(slash + 1));
    if (numerator == null || denominator == null) {
      return null;
    }
    if (denominator.signum() == 0) {
      throw new IllegalArgumentException("expected a number, but " + text + " divides by zero");
    }
    return numerator.divide(denominator);
  }

  private static @Nullable Rational decimal(String text) {
    Rational plain = plain(text);
    if (plain != null) {
      return plain;
    }
    Matcher matcher = DECIMAL.matcher(text);
    if (!matcher.matches()) {
      return null;
    }
    String exponent = matcher.group(1);
    if (exponent != null && Math.abs(Double.parseDouble(exponent)) > MAX_EXPONENT) {
      throw new IllegalArgumentException(
          "an exponent may be at most " + MAX_EXPONENT + " either way");
    }
    return Rational.of(
        new BigDecimal(
            exponent == null
                ? text
                : text.substring(0, matcher.start(1) - 1) + "e" + Integer.parseInt(exponent)));
  }

  /** Null unless it is a sign, digits and a point, few enough for a {@code long}. */
  private static @Nullable Rational plain(String text) {
    long digits = 0;
    long scale = 0;
    int count = 0;
    boolean isNegative = text.startsWith("-");
    for (int k = isNegative ? 1 : 0; k < text.length(); k++) {
      char c = text.charAt(k);
      if (isDigit(c) && ++count <= LONG_DIGITS) {
        digits = 10 * digits + c - '0';
        scale *= 10;
      } else if (c == '.' && scale == 0) {
        scale = 1;
      } else {
        return null;
      }
    }
    return count == 0 ? null : Rational.of(isNegative ? -digits : digits, Math.max(1, scale));
  }
}
