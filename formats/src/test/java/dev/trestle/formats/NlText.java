package dev.trestle.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Writes small {@code .nl} files for tests.
 *
 * @param integers how many of the variables, from the last, are integers
 * @param segments lines, each ended by a semicolon but for the last; the header counts them
 */
record NlText(int variables, int integers, String segments) {
  private long count(String start) {
    return Pattern.compile("(^|; )" + start + "\\d").matcher(segments).results().count();
  }

  private int terms(String letter) {
    return Pattern.compile(letter + "\\d+ (\\d+)")
        .matcher(segments)
        .results()
        .mapToInt(match -> Integer.parseInt(match.group(1)))
        .sum();
  }

  private String header(char kind, int arithmetic) {
    return """
        %c3 1 1 0
         %d %d %d 0 0 %d
         0 0
         0 0
         0 0 0
         0 0 %d 1
         0 %d 0 0 0
         %d %d
         0 0
         %d 0 0 0 0
        """
        .formatted(
            kind,
            variables,
            count("C"),
            count("O"),
            count("L"),
            arithmetic,
            integers,
            terms("J"),
            terms("G"),
            count("V"));
  }

  String text() {
    return header('g', 0) + segments.replace("; ", "\n") + "\n";
  }

  /** In the segments, a double must have a point, and the kind of a bound a colon after it. */
  byte[] binary(char kind, ByteOrder order) {
    ByteBuffer out = ByteBuffer.allocate(1 << 12).order(order);
    out.put(header(kind, order == ByteOrder.BIG_ENDIAN ? 2 : 1).getBytes(StandardCharsets.UTF_8));
    for (String word : segments.split(";? ", -1)) {
      if (word.matches("[a-z]{2,}")) {
        out.putInt(word.length()).put(word.getBytes(StandardCharsets.UTF_8));
        continue;
      }
      boolean hasLetter = Character.isLetter(word.charAt(0)) || word.endsWith(":");
      if (hasLetter) {
        out.put((byte) word.charAt(0));
      }
      String number = word.substring(hasLetter ? 1 : 0).replace(":", "");
      if (number.contains(".")) {
        out.putDouble(Double.parseDouble(number));
      } else if (word.startsWith("s") || (word.startsWith("o") && kind != 'b')) {
        out.putShort(Short.parseShort(number));
      } else if (!number.isEmpty() && kind == 'h' && !word.startsWith("l")) {
        out.putLong(Long.parseLong(number));
      } else if (!number.isEmpty()) {
        out.putInt(Integer.parseInt(number));
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }
}
