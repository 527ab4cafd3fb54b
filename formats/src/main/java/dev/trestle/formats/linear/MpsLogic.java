package dev.trestle.formats.linear;

import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Indicator;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.linear.MpsData.Misfit;
import dev.trestle.formats.linear.MpsLine.Field;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The special ordered sets and the indicators of an MPS file. */
final class MpsLogic {
  private final MpsData data;
  private @Nullable OrderedSet set;
  private @Nullable Column lastMarked;

  MpsLogic(MpsData data) {
    this.data = data;
  }

  /** A set ends with its section at the latest. */
  void close() {
    set = null;
  }

  private void open(int type, @Nullable Field name) {
    OrderedSet opened =
        new OrderedSet(name == null ? "the set on line " + data.line : name.text(), type);
    data.file.sets.add(opened);
    set = opened;
    lastMarked = null;
  }

  /**
   * Reads a line of COLUMNS if it is {@code S2 name 'MARKER' 'SOSORG'} or the end of such a set.
   */
  boolean marker(List<Field> fields) {
    int size = fields.size();
    if (size < 2 || !fields.get(size - 2).text().equalsIgnoreCase("'MARKER'")) {
      return false;
    }
    String kind = fields.get(size - 1).upperCase();
    if (kind.equals("'SOSORG'")) {
      open(
          Math.max(1, OrderedSet.typeOf(fields.get(0).text())),
          size > 2 ? fields.get(size - 3) : null);
    } else if (kind.equals("'SOSEND'")) {
      close();
    }
    return kind.equals("'SOSORG'") || kind.equals("'SOSEND'");
  }

  /** A column between such markers joins the set, in the order of the file. */
  void mark(@Nullable Column column) {
    if (set != null && column != null && column != lastMarked) {
      lastMarked = column;
      set.add(column, Rational.of(set.size()));
    }
  }

  /**
   * Reads a line of the SOS section. A set starts with {@code S1 name}, perhaps with {@code SOS}
   * between them and a priority after. A member is {@code column weight}, perhaps after the name of
   * its set, or {@code column:weight}.
   */
  void setLine(List<Field> line) throws Misfit {
    Field first = line.get(0);
    int type = OrderedSet.typeOf(first.text());
    OrderedSet current = set;
    boolean namesColumn =
        line.size() == 2
            && data.file.columns.containsKey(first.text())
            && line.get(1).text().matches("[-+.0-9].*");
    boolean namesSet =
        line.size() == 3
            && current != null
            && current.name.equals(first.text())
            && data.file.columns.containsKey(line.get(1).text());
    if (type > 0 && (current == null || !(namesColumn || namesSet))) {
      int at = line.size() > 2 && line.get(1).upperCase().equals("SOS") ? 2 : 1;
      open(type, at < line.size() ? line.get(at) : null);
      return;
    }
    if (current == null) {
      throw new Misfit(first, "expected S1 or S2, but found " + first.text());
    }
    List<Field> fields = splitAtColon(line);
    MpsData.requireCount(fields, 2, 3, "a column and its weight");
    if (fields.size() == 3 && !current.name.equals(first.text())) {
      throw new Misfit(first, "expected a column and its weight, in the set " + current.name);
    }
    Field name = fields.get(fields.size() - 2);
    String fault =
        current.add(data.columnNamed(name), data.number(fields.get(fields.size() - 1), false));
    if (fault != null) {
      throw new Misfit(name, fault);
    }
  }

  private static List<Field> splitAtColon(List<Field> line) {
    Field last = line.get(line.size() - 1);
    int colon = last.text().lastIndexOf(':');
    if (colon <= 0) {
      return line;
    }
    List<Field> fields = new ArrayList<>(line.subList(0, line.size() - 1));
    fields.add(new Field(last.text().substring(0, colon), last.column()));
    fields.add(new Field(last.text().substring(colon + 1), last.column() + colon + 1));
    return fields;
  }

  /** Reads {@code IF row column value}. */
  void indicator(List<Field> fields) throws Misfit {
    MpsData.requireCount(fields, 4, 4, "IF, a row, a column, and 0 or 1");
    boolean isEquivalence = fields.get(0).upperCase().equals("IFF");
    if (!isEquivalence && !fields.get(0).upperCase().equals("IF")) {
      throw new Misfit(fields.get(0), "expected IF, but found " + fields.get(0).text());
    }
    Row row = data.rowNamed(fields.get(1));
    Column column = data.columnNamed(fields.get(2));
    Rational value = data.number(fields.get(3), false);
    if (row == data.objective() || row.indicator != null) {
      throw new Misfit(
          fields.get(1),
          "the row "
              + row.name
              + (row.indicator == null ? " is the objective" : " has an indicator already"));
    }
    if (!column.whole) {
      throw new Misfit(fields.get(2), "the indicator " + column.name + " is not binary");
    }
    if (value.signum() != 0 && !value.equals(Rational.ONE)) {
      throw new Misfit(fields.get(3), "the value of an indicator is 0 or 1");
    }
    row.indicator = new Indicator(column, value.signum(), isEquivalence);
  }
}
