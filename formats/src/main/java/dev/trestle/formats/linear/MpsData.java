package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.MpsLine.Field;
import dev.trestle.formats.text.Numbers;
import dev.trestle.formats.text.Ranking;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The meaning of the lines of an MPS file. A line that does not fit changes nothing. */
final class MpsData {
  private static final Set<String> WITH_VALUE = Set.of("UP", "LO", "FX", "UI", "LI");
  private static final Set<String> VALUE_OPTIONAL = Set.of("FR", "MI", "PL", "BV", "SC", "SI");

  private static final Set<String> WHOLE = Set.of("UI", "LI", "SI", "BV");
  private static final Pattern SENSE_COMMENT =
      Pattern.compile("(?i)\\*\\s*SENSE\\s*:\\s*(min|max)(imi[sz]e)?\\s*");

  /** The fields of a line make no sense. */
  static final class Misfit extends Exception {
    private static final long serialVersionUID = 1;
    final int column;

    Misfit(Field field, String cause) {
      super(cause, null, false, false);
      column = field.column();
    }
  }

  /** A row, and what is said of it in later sections. */
  private static final class Declared {
    final LinearFile.Row row;
    final char type;
    @Nullable Rational side;
    @Nullable Rational range;

    Declared(String name, char type) {
      this.row = new LinearFile.Row(name);
      this.type = type;
    }

    /** The right-hand side of an objective is the negative of its constant. */
    Rational constant() {
      return side == null ? Rational.ZERO : side.negate();
    }
  }

  private record Entry(Declared row, Rational value) {}

  /** The line being read. */
  int line;

  private final Source source;
  final LinearFile file;
  private final Numbers numbers = new Numbers();
  private final Map<String, Declared> rows = new LinkedHashMap<>();

  /** For each of the last three sections, the name of the one set that is used. */
  private final Map<String, String> sets = new HashMap<>();

  private final Set<String> ignoredSets = new HashSet<>();
  private @Nullable String wantedObjective;
  private int objectiveLine;
  private @Nullable Declared objective;
  private @Nullable Column current;
  private boolean reopened;
  private boolean marked;
  private boolean senseGiven;

  // The line of PuLP's comment on the sense or 0, and what it says.
  private int commentLine;
  private boolean commentMaximizes;

  MpsData(Source source) {
    this.source = source;
    file = new LinearFile(source);
  }

  void warn(int where, String text) {
    file.warnings.add(source.warning(where, 1, text));
  }

  static void requireCount(List<Field> fields, int least, int most, String wanted) throws Misfit {
    if (fields.size() < least || fields.size() > most) {
      throw new Misfit(fields.get(Math.min(most, fields.size() - 1)), "expected " + wanted);
    }
  }

  void sense(List<Field> fields) throws Misfit {
    if (fields.size() > 1 || !fields.get(0).upperCase().matches("(MIN|MAX)(IMI[SZ]E)?")) {
      throw new Misfit(fields.get(0), "expected MIN or MAX, but found " + fields.get(0).text());
    }
    boolean maximize = fields.get(0).upperCase().startsWith("MAX");
    if (senseGiven && maximize != file.maximize) {
      throw new Misfit(fields.get(0), "the opposite sense is given already");
    }
    senseGiven = true;
    file.maximize = maximize;
  }

  boolean hasSense() {
    return senseGiven;
  }

  /** PuLP gives the sense only in a comment. */
  void comment(int where, String start) {
    Matcher matcher = SENSE_COMMENT.matcher(start);
    if (commentLine == 0 && matcher.matches()) {
      commentLine = where;
      commentMaximizes = matcher.group(1).equalsIgnoreCase("max");
    }
  }

  private void followComment() {
    if (commentLine == 0 || commentMaximizes == file.maximize) {
      return;
    }
    if (senseGiven) {
      warn(commentLine, "this comment has no effect, since OBJSENSE says the opposite");
    } else {
      file.maximize = true;
      file.senseNote =
          source.warning(
              commentLine, 1, "maximising, as this comment says; other solvers may ignore it");
    }
  }

  void objectiveName(List<Field> fields) throws Misfit {
    requireCount(fields, 1, 1, "the name of one row");
    wantedObjective = fields.get(0).text();
    objectiveLine = line;
  }

  void row(List<Field> fields) throws Misfit {
    Ranking ranking =
        SeveralObjectives.isRanked(fields) ? SeveralObjectives.ranking(fields, this) : null;
    requireCount(fields, 2, ranking == null ? 2 : fields.size(), "the type of a row and its name");
    String type = fields.get(0).upperCase();
    String name = fields.get(1).text();
    if (type.length() > 1 || !"NLGE".contains(type)) {
      throw new Misfit(
          fields.get(0), "the type of a row is N, L, G or E, and not " + fields.get(0).text());
    }
    Declared declared = new Declared(name, type.charAt(0));
    if (rows.putIfAbsent(name, declared) != null) {
      throw new Misfit(fields.get(1), "there is a row " + name + " already");
    }
    if (declared.type != 'N') {
      file.rows.add(declared.row);
    } else if (ranking != null && (objective == null || !file.objectives.isEmpty())) {
      file.objectives.add(declared.row, ranking);
      objective = objective == null ? declared : objective;
    } else if (ranking != null) {
      throw new Misfit(
          fields.get(2), "the objective above needs a priority, a weight and two tolerances too");
    } else if (objective == null && (wantedObjective == null || wantedObjective.equals(name))) {
      objective = declared;
    } else {
      warn(line, "the N row " + name + " is not the objective, so it has no effect");
    }
  }

  boolean isName(String word) {
    return rows.containsKey(word) || file.columns.containsKey(word);
  }

  LinearFile.Row rowNamed(Field name) throws Misfit {
    Declared declared = rows.get(name.text());
    if (declared == null) {
      throw new Misfit(name, "there is no row " + name.text());
    }
    return declared.row;
  }

  Column columnNamed(Field name) throws Misfit {
    Column column = file.columns.get(name.text());
    if (column == null) {
      throw new Misfit(name, "there is no column " + name.text());
    }
    return column;
  }

  /** Without an N row, the objective has only what later sections give it. */
  LinearFile.Row objective() {
    return objective == null ? file.objective : objective.row;
  }

  Rational number(Field field, boolean mayBeInfinite) throws Misfit {
    Rational value;
    try {
      value = numbers.parse(field.text());
    } catch (IllegalArgumentException tooLarge) {
      throw new Misfit(field, String.valueOf(tooLarge.getMessage()));
    }
    if (value != null) {
      return value;
    }
    if (mayBeInfinite && field.upperCase().matches("[+-]?INF(INITY)?")) {
      return field.text().startsWith("-") ? LinearFile.MINUS_INFINITY : LinearFile.INFINITY;
    }
    throw new Misfit(field, "expected a number, but found " + field.text());
  }

  /**
   * The pairs of a row and a number. An odd field before them is a name, which may be left blank.
   */
  private List<Entry> pairs(List<Field> fields, boolean mayBeInfinite) throws Misfit {
    requireCount(fields, 2, 5, "a name, and then one or two rows with a number each");
    List<Entry> entries = new ArrayList<>(2);
    for (int k = fields.size() % 2; k < fields.size(); k += 2) {
      Declared row = rows.get(fields.get(k).text());
      if (row == null) {
        Field last = fields.get(fields.size() - 1);
        throw k == 0 && rows.containsKey(last.text())
            ? new Misfit(last, "expected a number after the row " + last.text())
            : new Misfit(fields.get(k), "there is no row " + fields.get(k).text());
      }
      if (!entries.isEmpty() && entries.get(0).row == row) {
        throw new Misfit(fields.get(k), "the row " + row.row.name + " is given twice");
      }
      entries.add(new Entry(row, number(fields.get(k + 1), mayBeInfinite)));
    }
    return entries;
  }

  /** Returns the column that the line is about, unless it is a marker. */
  @Nullable Column entries(List<Field> fields) throws Misfit {
    int size = fields.size();
    if ((size == 2 || size == 3) && fields.get(size - 2).text().equalsIgnoreCase("'MARKER'")) {
      marker(fields.get(size - 1));
      return null;
    }
    List<Entry> entries = pairs(fields, false);
    if (size % 2 == 1 && (current == null || !current.name.equals(fields.get(0).text()))) {
      int known = file.columns.size();
      current = file.column(fields.get(0).text());
      reopened = file.columns.size() == known;
    }
    Column column = current;
    if (column == null) {
      throw new Misfit(fields.get(0), "the first column needs a name");
    }
    for (Entry entry : entries) {
      List<Column> present = entry.row.row.columns;
      if (reopened
          ? present.contains(column)
          : !present.isEmpty() && present.get(present.size() - 1) == column) {
        throw new Misfit(
            fields.get(0),
            "the column "
                + column.name
                + " has an entry in the row "
                + entry.row.row.name
                + " already");
      }
    }
    column.whole |= marked;
    entries.forEach(entry -> entry.row.row.add(column, entry.value));
    return column;
  }

  private void marker(Field kind) throws Misfit {
    if (!kind.upperCase().matches("'INT(ORG|END)'")) {
      throw new Misfit(kind, "expected the marker 'INTORG' or 'INTEND', but found " + kind.text());
    }
    boolean opens = kind.upperCase().contains("ORG");
    if (opens == marked) {
      warn(
          line,
          opens
              ? "no 'INTEND' comes before this marker, so the columns above it are integers"
              : "no 'INTORG' comes before this marker, so the columns above it are not integers");
    }
    marked = opens;
  }

  /** A file may hold several right-hand sides, ranges or bounds. The first of each is used. */
  private boolean isUsed(String section, @Nullable Field set) {
    if (set == null || sets.computeIfAbsent(section, unused -> set.text()).equals(set.text())) {
      return true;
    }
    if (ignoredSets.add(section + set.text())) {
      warn(
          line,
          "the " + section + " set " + set.text() + " is ignored, since only the first is used");
    }
    return false;
  }

  void sides(List<Field> fields, boolean areRanges) throws Misfit {
    List<Entry> entries = pairs(fields, true);
    String section = areRanges ? "RANGES" : "RHS";
    if (!isUsed(section, fields.size() % 2 == 1 ? fields.get(0) : null)) {
      return;
    }
    for (Entry entry : entries) {
      if ((areRanges ? entry.row.range : entry.row.side) != null) {
        throw new Misfit(
            fields.get(0),
            "the row " + entry.row.row.name + " has its " + section + " value already");
      }
    }
    for (Entry entry : entries) {
      if (!areRanges) {
        entry.row.side = entry.value;
      } else if (entry.row.type != 'N') {
        entry.row.range = entry.value;
      } else {
        warn(line, "a range on the N row " + entry.row.row.name + " has no effect");
      }
    }
  }

  void bound(List<Field> fields) throws Misfit {
    String type = fields.get(0).upperCase();
    if (!WITH_VALUE.contains(type) && !VALUE_OPTIONAL.contains(type)) {
      throw new Misfit(fields.get(0), "there is no bound type " + fields.get(0).text());
    }
    requireCount(
        fields, WITH_VALUE.contains(type) ? 3 : 2, 4, "a bound type, a set, a column and a number");
    int last = fields.size() - 1;
    // Three fields lack either the set or the number.
    boolean hasValue =
        last == 3
            || (last == 2
                && (WITH_VALUE.contains(type)
                    || (file.columns.containsKey(fields.get(1).text())
                        && !file.columns.containsKey(fields.get(2).text()))));
    int at = hasValue ? last - 1 : last;
    Rational value = hasValue ? number(fields.get(last), true) : LinearFile.INFINITY;
    Column column = columnNamed(fields.get(at));
    if (isUsed("BOUNDS", at == 2 ? fields.get(1) : null)) {
      bound(column, type, value);
    }
  }

  private void bound(Column column, String type, Rational value) {
    Rational lower = column.lower;
    Rational upper = column.upper;
    switch (type) {
      case "LO", "LI", "FX" -> column.lower = value;
      case "FR", "MI" -> column.lower = LinearFile.MINUS_INFINITY;
      case "BV" -> column.lower = Rational.ZERO;
      default -> {
        if (value.signum() < 0 && !column.lowerGiven && type.startsWith("U")) {
          warn(
              line,
              "the negative upper bound of " + column.name + " takes away its lower bound of 0");
          column.lower = LinearFile.MINUS_INFINITY;
        }
      }
    }
    column.upper =
        switch (type) {
          case "UP", "UI", "FX" -> value;
          case "SC", "SI" -> value.signum() == 0 ? LinearFile.INFINITY : value;
          case "FR", "PL" -> LinearFile.INFINITY;
          case "BV" -> Rational.ONE;
          default -> column.upper;
        };
    boolean replaces =
        (column.lowerGiven && !lower.equals(column.lower) && type.startsWith("L"))
            || (upper.compareTo(LinearFile.INFINITY) < 0
                && !upper.equals(column.upper)
                && type.startsWith("U"));
    if (replaces) {
      warn(line, "this bound of " + column.name + " replaces an earlier one");
    }
    column.bounded = true;
    column.lowerGiven |= !type.startsWith("U") && !type.startsWith("S") && !type.equals("PL");
    column.whole |= WHOLE.contains(type);
    column.semicontinuous |= type.startsWith("S");
  }

  LinearFile finish() throws FormatException {
    followComment();
    if (objective == null && wantedObjective != null) {
      throw source.error(objectiveLine, 1, "there is no N row " + wantedObjective);
    }
    if (!file.objectives.isEmpty()) {
      file.objectives.setConstants(name -> requireNonNull(rows.get(name)).constant());
      file.objectives.blendFirst(file);
    } else if (objective != null) {
      file.objective = objective.row;
      file.constant = objective.constant();
    }
    for (Column column : file.columns.values()) {
      column.upper = column.whole && !column.bounded ? Rational.ONE : column.upper;
    }
    rows.values().forEach(MpsData::setRange);
    return file;
  }

  private static void setRange(Declared declared) {
    LinearFile.Row row = declared.row;
    Rational side = declared.side == null ? Rational.ZERO : declared.side;
    Rational range =
        declared.range != null
            ? declared.range
            : declared.type == 'E' ? Rational.ZERO : LinearFile.INFINITY;
    boolean endless = range.abs().compareTo(LinearFile.INFINITY) >= 0;
    if (declared.type == 'L' || (declared.type == 'E' && range.signum() < 0)) {
      row.upper = side;
      row.lower = endless ? row.lower : side.subtract(range.abs());
    } else {
      row.lower = side;
      row.upper = endless ? row.upper : side.add(range.abs());
    }
  }
}
