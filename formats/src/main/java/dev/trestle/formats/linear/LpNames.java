package dev.trestle.formats.linear;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LpLexer.Token;
import java.util.Arrays;

/**
 * Makes a column for each new name of an LP file. Names may hold most punctuation, so a slip of the
 * pen often gives a legal new variable, and that must not pass without a word.
 */
final class LpNames {
  /** A generated file may have thousands of the same kind. */
  private static final int MAX_WARNINGS = 5;

  private final LpLexer tokens;
  private final LinearFile file;
  private int warnings;

  LpNames(LpLexer tokens, LinearFile file) {
    this.tokens = tokens;
    this.file = file;
  }

  /** A variable in the objective or in a row. */
  Column used(Token token) {
    String name = token.text();
    if (!file.columns.containsKey(name)) {
      if (count(name, '(') != count(name, ')') || count(name, '[') != count(name, ']')) {
        warn(token, name + " is read as one name: brackets do not group terms");
      } else if (",;!".indexOf(name.charAt(name.length() - 1)) >= 0) {
        warn(token, name + " is read as one name, with its last character");
      } else if (name.indexOf('/') > 0 && name.matches("[^/]+/[0-9.]+")) {
        warn(token, name + " is read as one name: a fraction comes first, as in 1/3 x");
      }
    }
    return file.column(name);
  }

  /** A variable in a bound or in a list. */
  Column declared(Token token) throws FormatException {
    String name = token.text();
    if (!file.columns.containsKey(name)) {
      if (Arrays.stream(name.split("[,;]")).allMatch(file.columns::containsKey)) {
        throw tokens.error(
            token, "there is no variable " + name + ": only blanks separate the names");
      }
      warn(token, name + " is in no row and not in the objective");
    }
    return file.column(name);
  }

  private static long count(String name, char bracket) {
    return name.indexOf(bracket) < 0 ? 0 : name.chars().filter(c -> c == bracket).count();
  }

  private void warn(Token token, String text) {
    if (++warnings <= MAX_WARNINGS) {
      tokens.warn(token, warnings < MAX_WARNINGS ? text : text + "; no more names are reported");
    }
  }
}
