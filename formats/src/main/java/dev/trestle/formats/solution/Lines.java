package dev.trestle.formats.solution;

import dev.trestle.formats.text.Cursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The lines of a solution file that are not blank, with a few of them in view. */
final class Lines {
  /** Text without blanks at its ends, and where it starts. Past the last line it is empty. */
  record Line(String text, int number, int column) {
    boolean isEnd() {
      return text.isEmpty();
    }

    String firstWord() {
      return text.split("\\s", 2)[0];
    }

    Line part(int start, int end) {
      return new Line(text.substring(start, end).stripTrailing(), number, column + start);
    }
  }

  private final Cursor cursor;
  private final List<Line> ahead = new ArrayList<>();

  Lines(Cursor cursor) {
    this.cursor = cursor;
  }

  Line peek(int distance) throws IOException {
    while (ahead.size() <= distance) {
      ahead.add(scan());
    }
    return ahead.get(distance);
  }

  Line next() throws IOException {
    peek(0);
    return ahead.remove(0);
  }

  private Line scan() throws IOException {
    while (true) {
      cursor.skipBlanks();
      int number = cursor.line();
      int column = cursor.column();
      int first = cursor.peek();
      // Only a comment may be longer than the limit.
      String text =
          cursor
              .takeWhile(
                  c -> c != 0x1A && (first != '#' || cursor.column() - column < Cursor.MAX_TOKEN))
              .strip();
      cursor.skipLine();
      if (first < 0 || !text.isEmpty()) {
        return new Line(text, number, column);
      }
    }
  }
}
