package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import java.util.Locale;

/** What word processors and PDF files put in place of plain characters. */
final class Lookalikes {
  private Lookalikes() {}

  /** The plain character that one stands for outside strings, or the character itself. */
  static int plain(int c) {
    if (c < 0x7F) {
      return c == '\f' || c == 0x0B || c == 0x1A ? ' ' : c;
    }
    return switch (c) {
      case 0x2010, 0x2011, 0x2012, 0x2013, 0x2212 -> '-';
      case 0x2018, 0x2019, 0x2032 -> '\'';
      case 0x201C, 0x201D, 0x201E -> '"';
      case 0x00D7, 0x2217 -> '*';
      case 0x02C6 -> '^';
      case 0x200B, 0xFEFF -> ' ';
      default -> Character.isSpaceChar(c) ? ' ' : c;
    };
  }

  /** Says which character this is, and what to type if it has an obvious meaning. */
  static SourceError unexpected(int c, Place place) {
    String replacement =
        switch (c) {
          case 0x2264 -> "<=";
          case 0x2265 -> ">=";
          case 0x2260 -> "/=";
          case 0x2192 -> "->";
          case 0x2190 -> "<-";
          case 0x21D0 -> "<==";
          case 0x2026 -> "..";
          case 0x2014 -> "-";
          case 0x2227 -> "/\\";
          case 0x2228 -> "\\/";
          default -> "";
        };
    String name = Character.getName(c);
    return new SourceError(
        place,
        String.format(
            Locale.ROOT, "unexpected character U+%04X%s", c, name == null ? "" : " " + name),
        replacement.isEmpty() ? "" : "Write `" + replacement + "` instead.");
  }
}
