package dev.trestle.formats.text;

import java.io.IOException;
import java.util.Locale;

/** The kinds of file that can be read. */
public enum Format {
  MPS(".mps", "(?i)[*$].*|name|rows|objsense|objname"),
  LP(".lp", "(?i)\\\\.*|(min|max)(imi[sz]e|imum)?+(:.*)?"),
  NL(".nl", "[gb]|[gbzh]\\d"),
  FLATZINC(
      ".fzn", "%.*|\\{.*|/\\*.*|(predicate|var|array|constraint|solve|int|bool|float|set)\\b.*");

  private final String extension;
  private final String firstWord;

  Format(String extension, String firstWord) {
    this.extension = extension;
    this.firstWord = firstWord;
  }

  /** The name tells the format if it can, and otherwise the first word does. */
  public static Format of(Source source) throws IOException {
    String name = source.name().toLowerCase(Locale.ROOT);
    try (Cursor cursor = source.open()) {
      cursor.skipBlanks();
      for (Format format : values()) {
        boolean isNamed =
            name.endsWith(format.extension) || name.endsWith(format.extension + ".gz");
        if (isNamed && cursor.peek() >= 0) {
          return format;
        }
      }
      int column = cursor.column();
      String word = cursor.takeWhile(c -> !Cursor.isBlank(c) && cursor.column() < column + 20);
      boolean isModel = name.endsWith(".mzn");
      for (Format format : values()) {
        if (word.matches(format.firstWord) && !isModel) {
          return format;
        }
      }
      throw source.error(
          cursor.line(),
          column,
          isModel
              ? "this is a MiniZinc model: run it with minizinc --solver trestle"
              : word.isEmpty()
                  ? "the file is empty"
                  : "this is not an MPS, LP, FlatZinc or .nl file");
    }
  }
}
