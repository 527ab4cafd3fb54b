package dev.trestle.formats.linear;

import dev.trestle.formats.linear.MpsLine.Field;
import java.util.List;

/**
 * Finds the comments of an MPS file that start with a dollar sign. A name may start with one too,
 * so such a word is a name if it has been declared, or stands where names are declared.
 */
final class MpsComments {
  private final MpsData data;
  private boolean hasUnindentedData;
  private boolean hasDollarNames;
  private boolean hasWarned;

  MpsComments(MpsData data) {
    this.data = data;
  }

  /**
   * Takes the comment off a line.
   *
   * @param leadingNames how many of its first words may be new names
   */
  void strip(MpsLine line, int leadingNames) {
    List<Field> words = line.words;
    for (int k = 0; k < words.size(); k++) {
      String word = words.get(k).text();
      if (word.charAt(0) != '$') {
        continue;
      }
      // Where data is indented, a line that is not holds none.
      boolean isNew = k < leadingNames && (k > 0 || line.isIndented() || hasUnindentedData);
      boolean namesMarker = k + 1 < words.size() && words.get(k + 1).upperCase().equals("'MARKER'");
      if (isNew || namesMarker || data.isName(word)) {
        hasDollarNames = true;
        continue;
      }
      if (hasDollarNames && !hasWarned) {
        hasWarned = true;
        data.warn(line.number, word + " is no row or column, so it starts a comment");
      }
      words.subList(k, words.size()).clear();
    }
  }

  /** Takes note of the layout of a line that is no heading. */
  void noteData(MpsLine line) {
    hasUnindentedData |= !line.isIndented();
  }
}
