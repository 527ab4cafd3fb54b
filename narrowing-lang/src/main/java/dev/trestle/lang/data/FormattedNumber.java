package dev.trestle.lang.data;

import java.util.Currency;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A cell without the format that a spreadsheet gives to money and to per cents.
 *
 * @param number the digits, with their marks and a sign in front; or the whole cell, if it has no
 *     such format
 * @param unit a currency, the per cent sign, or nothing
 */
record FormattedNumber(String number, String unit) {
  private static final int MAX_LENGTH = 200;

  /** A sign such as € or R$, a code such as CHF, or the local name of a currency. */
  private static final String UNIT =
      "(%|[A-Z]{0,2}[\\p{Sc}&&[^¢]]|[A-Z]{3}|[kK]r\\.?|S?Fr\\.|Rs\\.?|zł|Kč|Ft|lei|円|元)?";

  /** Accountants put a negative number in brackets, and write a dash for zero. */
  private static final Pattern FORMATTED =
      Pattern.compile(
          "([-+(]?) *"
              + UNIT
              + " *([-+(]?) *([\\d.,](?:[\\d.,' ]*\\d)?|-) *(\\)?) *"
              + UNIT
              + " *(\\)?)");

  private static final class Codes {
    static final Set<String> ALL =
        Currency.getAvailableCurrencies().stream()
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());

    private Codes() {}
  }

  /** The text must have plain spaces and signs. */
  static FormattedNumber of(String text) {
    FormattedNumber bare = new FormattedNumber(text, "");
    Matcher parts = FORMATTED.matcher(text);
    if (text.length() > MAX_LENGTH || !parts.matches()) {
      return bare;
    }
    String before = parts.group(2);
    String after = parts.group(6);
    String unit = before != null ? before : after != null ? after : "";
    String signs = parts.group(1) + parts.group(3) + parts.group(5) + parts.group(7);
    boolean isZero = parts.group(4).equals("-");
    if ((before != null && after != null)
        || !signs.matches("[-+]?|\\(\\)")
        || (unit.matches("[A-Z]{3}") && !Codes.ALL.contains(unit))
        || (isZero && (unit.isEmpty() || !signs.isEmpty()))) {
      return bare;
    }
    return new FormattedNumber(isZero ? "0" : signs.replace("()", "-") + parts.group(4), unit);
  }

  boolean isPerCent() {
    return unit.equals("%");
  }

  boolean isMoney() {
    return !unit.isEmpty() && !isPerCent();
  }

  /** Whether this is money of a kind that is often written with a decimal comma. */
  boolean mayHaveDecimalComma() {
    return isMoney() && !Set.of("$", "US$", "USD", "£", "GBP", "¥", "₹").contains(unit);
  }
}
