package dev.trestle.formats.linear;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.linear.MpsLine.Field;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the sections of an MPS file, in the fixed format or the free one. */
public final class MpsReader {
  private enum Section {
    NAME,
    OBJSENSE,
    OBJNAME,
    ROWS,
    LAZYCONS,
    USERCUTS,
    COLUMNS,
    RHS,
    RANGES,
    BOUNDS,
    SOS,
    INDICATORS,
    QUADOBJ,
    QMATRIX,
    QSECTION,
    QCMATRIX,
    ENDATA;

    static @Nullable Section named(Field word) {
      String name = word.upperCase();
      return Arrays.stream(values())
          .filter(known -> known.name().equals(name))
          .findFirst()
          .orElse(null);
    }

    /** Whether it comes once for each row, whose name follows the keyword. */
    boolean isOfOneRow() {
      return this == QSECTION || this == QCMATRIX;
    }
  }

  private static final Set<String> UNSUPPORTED =
      Set.of("SETS", "REFROW", "CSECTION", "PWLOBJ", "PWLNAM", "GENCONS");

  /** How much of a comment is looked at. The rest may be of any length. */
  private static final int COMMENT_START = 80;

  private final Source source;
  private final MpsData data;
  private final MpsQuadratics quadratics;
  private final MpsLogic logic;
  private final MpsComments comments;
  private final Set<Section> seen = EnumSet.noneOf(Section.class);
  private @Nullable Section section;
  private boolean hasSpacedNames;

  private MpsReader(Source source) {
    this.source = source;
    this.data = new MpsData(source);
    quadratics = new MpsQuadratics(data);
    logic = new MpsLogic(data);
    comments = new MpsComments(data);
  }

  public static LinearFile read(Source source) throws IOException {
    try (Cursor cursor = source.open()) {
      return new MpsReader(source).read(cursor);
    }
  }

  private LinearFile read(Cursor cursor) throws IOException {
    while (section != Section.ENDATA) {
      if (cursor.peek() < 0) {
        throw source.error(
            cursor.line(), cursor.column(), "the file ends without ENDATA, so it may be cut short");
      }
      if (cursor.peek() == '*') {
        data.comment(cursor.line(), cursor.takeWhile(unused -> cursor.column() <= COMMENT_START));
      } else {
        read(new MpsLine(cursor.line(), cursor.takeLine()));
      }
      cursor.skipLine();
    }
    for (cursor.skipBlanks(); cursor.peek() == '*' || cursor.peek() == '$'; cursor.skipBlanks()) {
      cursor.skipLine();
    }
    if (cursor.peek() >= 0) {
      data.warn(cursor.line(), "the text after ENDATA is ignored");
    }
    cursor.skipToEnd();
    return data.finish();
  }

  private void read(MpsLine line) throws FormatException {
    if (line.hasDollar()) {
      comments.strip(line, leadingNames(line.words));
    }
    if (line.words.isEmpty() || readHeader(line)) {
      return;
    }
    comments.noteData(line);
    for (Field word : line.words) {
      source.requireNoHiddenBlank(word.text(), line.number, word.column());
    }
    readData(line);
  }

  /** How many words at the start of a line may be names that have not been declared. */
  private int leadingNames(List<Field> words) {
    Section heading = words.isEmpty() ? null : Section.named(words.get(0));
    if (heading != null) {
      return heading == Section.OBJNAME ? 2 : 1;
    }
    return switch (section == null ? Section.NAME : section) {
      case OBJNAME, COLUMNS, RHS, RANGES -> 1;
      case ROWS, LAZYCONS, USERCUTS, BOUNDS -> 2;
      case SOS -> words.size() > 1 && words.get(1).upperCase().equals("SOS") ? 3 : 2;
      default -> 0;
    };
  }

  /** A column may be named like a section, but its line then has more on it. */
  private boolean readHeader(MpsLine line) throws FormatException {
    Field first = line.words.get(0);
    int size = line.words.size();
    boolean early = !seen.contains(Section.ROWS);
    if (!early && size > (line.isIndented() ? 1 : 2)) {
      return false;
    }
    String word = first.upperCase();
    Section next = Section.named(first);
    if (next == null || (size > 1 && next.compareTo(Section.ROWS) >= 0 && !next.isOfOneRow())) {
      boolean isValue = section == Section.OBJSENSE || section == Section.OBJNAME;
      if (UNSUPPORTED.contains(word)) {
        throw source.error(
            line.number, first.column(), "the section " + word + " is not supported");
      }
      if (!isValue && !line.isIndented() && size == 1) {
        throw source.error(line.number, 1, "there is no section " + first.text());
      }
      return false;
    }
    open(next, line, early);
    return true;
  }

  private void open(Section next, MpsLine line, boolean early) throws FormatException {
    Field first = line.words.get(0);
    if (!seen.add(next) && !next.isOfOneRow()) {
      throw source.error(line.number, first.column(), "there is a second " + next + " section");
    }
    Section needed =
        next.compareTo(Section.COLUMNS) <= 0 || next == Section.ENDATA
            ? Section.ROWS
            : Section.COLUMNS;
    if (next.compareTo(Section.ROWS) > 0 && !seen.contains(needed)) {
      throw source.error(line.number, first.column(), "expected " + needed + " before " + next);
    }
    if (next == Section.OBJNAME && !early) {
      throw source.error(line.number, first.column(), "OBJNAME must come before ROWS");
    }
    if (section == Section.OBJSENSE && !data.hasSense()) {
      throw source.error(line.number, first.column(), "expected MIN or MAX, but found " + next);
    }
    section = next;
    quadratics.close();
    logic.close();
    List<Field> rest = line.words.subList(1, line.words.size());
    if (next.name().startsWith("Q")) {
      try {
        data.line = line.number;
        quadratics.open(MpsQuadratics.Kind.valueOf(next.name()), first, rest);
      } catch (MpsData.Misfit misfit) {
        refuse(line, misfit);
      }
    } else if (!rest.isEmpty() && next != Section.NAME) {
      refuse(line, attempt(line, rest));
    }
  }

  /**
   * A line that makes no sense when it is cut at blanks may have names with spaces in them. Once a
   * file has shown such a name, the fixed layout comes first.
   */
  private void readData(MpsLine line) throws FormatException {
    List<Field> preferred = hasSpacedNames ? line.fixedFields() : null;
    if (preferred != null && !preferred.isEmpty() && attempt(line, preferred) == null) {
      return;
    }
    MpsData.Misfit misfit = attempt(line, line.words);
    List<Field> fixed = misfit == null ? null : line.fixedFields();
    if (fixed != null && !fixed.isEmpty() && fixed.size() < line.words.size()) {
      MpsData.Misfit second = attempt(line, fixed);
      hasSpacedNames |= second == null;
      misfit = hasSpacedNames ? second : misfit;
    }
    refuse(line, misfit);
  }

  private void refuse(MpsLine line, MpsData.@Nullable Misfit misfit) throws FormatException {
    if (misfit != null) {
      throw source.error(line.number, misfit.column, String.valueOf(misfit.getMessage()));
    }
  }

  private MpsData.@Nullable Misfit attempt(MpsLine line, List<Field> fields) {
    try {
      data.line = line.number;
      read(fields);
      return null;
    } catch (MpsData.Misfit misfit) {
      return misfit;
    }
  }

  private void read(List<Field> fields) throws MpsData.Misfit {
    switch (section == null ? Section.NAME : section) {
      case OBJSENSE -> data.sense(fields);
      case OBJNAME -> data.objectiveName(fields);
      case ROWS -> data.row(fields);
      case LAZYCONS, USERCUTS -> data.row(withoutLevel(fields));
      case COLUMNS -> {
        if (!logic.marker(fields)) {
          logic.mark(data.entries(fields));
        }
      }
      case SOS -> logic.setLine(fields);
      case INDICATORS -> logic.indicator(fields);
      case QUADOBJ, QMATRIX, QSECTION, QCMATRIX -> quadratics.entries(fields);
      case RHS -> data.sides(fields, false);
      case RANGES -> data.sides(fields, true);
      case BOUNDS -> data.bound(fields);
      default ->
          throw new MpsData.Misfit(
              fields.get(0), "expected a section such as ROWS, but found " + fields.get(0).text());
    }
  }

  /** Gurobi may put a level of laziness after the type of a row. */
  private static List<Field> withoutLevel(List<Field> fields) {
    Field type = fields.get(0);
    return fields.size() == 2 && type.upperCase().matches("[LGE][1-3]")
        ? List.of(new Field(type.text().substring(0, 1), type.column()), fields.get(1))
        : fields;
  }
}
