package dev.trestle.formats.linear;

import dev.trestle.formats.text.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One line of an MPS file, cut into fields by blanks or by the columns of the fixed format. */
final class MpsLine {
  /** Where each field of the fixed format starts and ends. Past the last, a card is numbered. */
  private static final int[] FIXED = {1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61, 72};

  /** A field, and the column in which it starts. */
  record Field(String text, int column) {
    String upperCase() {
      return text.toUpperCase(Locale.ROOT);
    }
  }

  final int number;
  final List<Field> words = new ArrayList<>(6);
  private final String text;

  MpsLine(int number, String text) {
    this.number = number;
    this.text = text;
    for (int start = 0, end = 0; start < text.length(); start = ++end) {
      while (end < text.length() && !Cursor.isBlank(text.charAt(end))) {
        end++;
      }
      // A dollar sign on its own starts a comment.
      if (end == start + 1 && text.charAt(start) == '$') {
        break;
      }
      if (end > start) {
        words.add(new Field(text.substring(start, end), start + 1));
      }
    }
  }

  boolean hasDollar() {
    return text.indexOf('$') >= 0;
  }

  boolean isIndented() {
    return words.get(0).column > 1;
  }

  /** The fields of the fixed format that are not blank, or null if the line is not laid out so. */
  @Nullable List<Field> fixedFields() {
    List<Field> fields = new ArrayList<>(6);
    for (int k = 0; k < FIXED.length; k++) {
      int start = Math.min(text.length(), k == 0 ? 0 : FIXED[k - 1]);
      int end = Math.min(text.length(), FIXED[k]);
      while (start < end && text.charAt(start) == ' ') {
        start++;
      }
      if (start == end) {
        continue;
      }
      if (text.charAt(start) == '$' && (k == 5 || k == 9) && fields.size() > 1) {
        return fields;
      }
      if (k % 2 == 0) {
        return null;
      }
      fields.add(new Field(text.substring(start, end).stripTrailing(), start + 1));
    }
    return fields;
  }
}
