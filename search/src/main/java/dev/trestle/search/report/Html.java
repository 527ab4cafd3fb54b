package dev.trestle.search.report;

import java.util.Arrays;
import java.util.Locale;

/** Builds markup. Text can get in only through {@link #text}, which escapes it. */
final class Html {
  private static final int MAX_TEXT = 4000;

  private final StringBuilder out = new StringBuilder();

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String count(long number, String noun) {
    return count(number) + " " + noun + (number == 1 ? "" : "s");
  }

  /** The tag and its attributes are the program's own, never the user's. */
  Html element(String tag, Runnable content) {
    out.append('<').append(tag).append('>');
    content.run();
    out.append("</").append(tag, 0, (tag + " ").indexOf(' ')).append('>');
    return this;
  }

  Html element(String tag, String text) {
    return element(tag, () -> text(text));
  }

  Html text(String text) {
    text.codePoints()
        .limit(MAX_TEXT)
        .forEach(
            c -> {
              if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\'') {
                out.append("&#").append(c).append(';');
              } else {
                out.appendCodePoint(
                    (c < ' ' && c != '\n' && c != '\t')
                            || Character.getType(c) == Character.SURROGATE
                        ? '?'
                        : c);
              }
            });
    out.append(text.codePointCount(0, text.length()) > MAX_TEXT ? "..." : "");
    return this;
  }

  /** An element that scrolls by itself if it is too wide or too long. */
  void scrolling(String tag, Runnable content) {
    element("div class=scroll", () -> element(tag, content));
  }

  void row(String cellTag, String... cells) {
    element("tr", () -> Arrays.stream(cells).forEach(cell -> element(cellTag, cell)));
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
