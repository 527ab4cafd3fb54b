package dev.trestle.lang.source;

/** A stretch of a source file, from one offset up to another. */
public record Place(SourceFile file, int start, int end) {
  /** How much of a long line is shown on each side of the place. */
  private static final int CONTEXT = 70;

  public Place to(Place last) {
    return new Place(file, start, Math.max(end, last.end));
  }

  public String text() {
    return file.text().substring(start, end);
  }

  private int lineStart() {
    return file.text().lastIndexOf('\n', start - 1) + 1;
  }

  /** The first line that the place is on. */
  public String lineText() {
    int lineEnd = file.text().indexOf('\n', start);
    return file.text().substring(lineStart(), lineEnd < 0 ? file.text().length() : lineEnd).strip();
  }

  public int line() {
    return 1 + (int) file.text().substring(0, start).chars().filter(c -> c == '\n').count();
  }

  public int column() {
    return 1 + file.text().codePointCount(lineStart(), start);
  }

  /** The comment lines just above, as one line. */
  public String commentAbove() {
    StringBuilder comment = new StringBuilder();
    for (int next = lineStart(); next > 0; ) {
      int previous = file.text().lastIndexOf('\n', next - 2) + 1;
      String line = file.text().substring(previous, next - 1);
      if (!line.startsWith("%")) {
        break;
      }
      comment.insert(0, line.substring(1).strip() + " ");
      next = previous;
    }
    return comment.toString().strip();
  }

  /** The source line, and under it carets that mark the place. */
  public String excerpt() {
    String text = file.text();
    int lineEnd = text.indexOf('\n', start) < 0 ? text.length() : text.indexOf('\n', start);
    int from = Math.max(lineStart(), start - CONTEXT);
    int to = Math.min(lineEnd, start + 2 * CONTEXT);
    String before = (from > lineStart() ? "..." : "") + printable(text.substring(from, start));
    String marked = printable(text.substring(start, Math.min(end, to)));
    String number = Integer.toString(line());
    return " "
        + number
        + " | "
        + before
        + printable(text.substring(start, to))
        + (to < lineEnd ? "..." : "")
        + "\n "
        + " ".repeat(number.length())
        + " | "
        + " ".repeat(before.codePointCount(0, before.length()))
        + "^".repeat(Math.max(1, marked.codePointCount(0, marked.length())));
  }

  /** Control characters in a file must not reach the terminal. */
  private static String printable(String text) {
    return text.replace("\t", "    ").replaceAll("\\p{Cc}", "?");
  }

  @Override
  public String toString() {
    return file.name() + ":" + line() + ":" + column();
  }
}
