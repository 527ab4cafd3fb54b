package dev.trestle.formats.solution;

import dev.trestle.formats.solution.Lines.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the table that CBC writes, which may have the rows before the columns. */
record CbcLayout(Lines lines, Entries entries, Supplier<Set<String>> rowNames) {
  private static final Pattern HEADING = Pattern.compile("(?i)[a-z (),-]+ - objective value .*");

  /** Stars for an infeasible value, an index, a name, a value and a dual. */
  private static final Pattern FIELDS =
      Pattern.compile("(?:\\*\\*)?\\s*+(\\d{1,9}+)\\s++(.*?\\S)\\s++(\\S++)\\s++\\S++");

  private record Item(int index, Line name, Line value) {}

  /** Returns false, and reads nothing, unless the file has this layout. */
  boolean read() throws IOException {
    if (!HEADING.matcher(lines.peek(0).text()).matches()) {
      return false;
    }
    lines.next();
    entries.omitsZeros = true;
    List<Item> items = new ArrayList<>();
    for (Line line = lines.next(); !line.isEnd(); line = lines.next()) {
      Matcher fields = FIELDS.matcher(line.text());
      if (entries.comment(line)) {
        continue;
      }
      if (fields.matches()) {
        items.add(
            new Item(
                Integer.parseInt(fields.group(1)),
                line.part(fields.start(2), fields.end(2)),
                line.part(fields.start(3), fields.end(3))));
      } else {
        entries.requirePlain(line);
        entries.pair(line);
      }
    }
    for (Item item : items.subList(countRows(items), items.size())) {
      entries.put(item.name, item.value);
    }
    return true;
  }

  /**
   * Nothing marks the end of the rows, and a row may be named like a column. The index starts
   * again, unless zeros are left out, and then only the names can tell.
   */
  private int countRows(List<Item> items) {
    int restart = 1;
    while (restart < items.size() && items.get(restart).index > items.get(restart - 1).index) {
      restart++;
    }
    Set<String> rows = rowNames.get();
    boolean areRows =
        items.stream().limit(restart).allMatch(item -> rows.contains(item.name.text()));
    if (restart < items.size() && (areRows || !areDistinctColumns(items, restart))) {
      return restart;
    }
    int count = 0;
    for (int k = 0; k < items.size() && rows.contains(items.get(k).name.text()); k++) {
      count = entries.names.contains(items.get(k).name.text()) ? count : k + 1;
    }
    return count;
  }

  /** Whether the first items are just columns, in an order that someone has changed. */
  private boolean areDistinctColumns(List<Item> items, int count) {
    Set<String> later = new HashSet<>();
    items.subList(count, items.size()).forEach(item -> later.add(item.name.text()));
    return items.subList(0, count).stream()
        .map(item -> item.name.text())
        .allMatch(name -> entries.names.contains(name) && !later.contains(name));
  }
}
