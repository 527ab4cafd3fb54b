package dev.trestle.formats.linear;

import dev.trestle.formats.linear.LpLexer.Kind;
import dev.trestle.formats.linear.LpLexer.Token;
import java.io.IOException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells the keywords of an LP file from names. No word is reserved, so the grammar decides where it
 * can, and otherwise the layout. What neither settles is an error.
 */
final class LpSections {
  enum Section {
    MINIMIZE("min minimize minimise minimum"),
    MAXIMIZE("max maximize maximise maximum"),
    ROWS("st st. s.t. s.t subject such lazy user"),
    BOUNDS("bound bounds"),
    INTEGERS("gen general generals int integer integers"),
    BINARIES("bin binary binaries"),
    SEMICONTINUOUS("semi semis"),
    SETS("sos sos1 sos2"),
    UNSUPPORTED("pwl pwlobj"),
    END("end");

    private final String words;

    Section(String words) {
      this.words = words;
    }

    boolean isSense() {
      return this == MINIMIZE || this == MAXIMIZE;
    }
  }

  private static final Map<String, String> SECOND_WORDS =
      Map.of("subject", "to", "such", "that", "lazy", "constraints", "user", "cuts");

  private static final Map<String, Section> KEYWORDS = new HashMap<>();

  static {
    for (Section section : Section.values()) {
      List.of(section.words.split(" ", -1)).forEach(word -> KEYWORDS.put(word, section));
    }
  }

  private final LpLexer tokens;
  private final Set<String> variables;
  private final Set<Section> opened = EnumSet.noneOf(Section.class);
  private Section current = Section.MINIMIZE;
  private String heading = "";

  // The columns in which lines start: of the heading, of the latest entry below it or 0, and of the
  // file's first row or 0.
  private int headingColumn;
  private int entryColumn;
  private int rowColumn;

  /** The set is a view of the variables that have been met so far. */
  LpSections(LpLexer tokens, Set<String> variables) {
    this.tokens = tokens;
    this.variables = variables;
  }

  /** The section that a token ahead would start, were it no variable. */
  @Nullable Section keyword(int distance) throws IOException {
    Token token = tokens.peek(distance);
    if (!token.startsLine() || token.kind() != Kind.NAME) {
      return null;
    }
    String word = token.text().toLowerCase(Locale.ROOT);
    String second = SECOND_WORDS.get(word);
    return second == null || tokens.peek(distance + 1).is(second) ? KEYWORDS.get(word) : null;
  }

  /** Whether the keyword that comes next is that of semi-integers. */
  boolean isSemiInteger() throws IOException {
    return tokens.peek(0).is("semi")
        && tokens.peek(1).is("-")
        && (tokens.peek(2).is("integer") || tokens.peek(2).is("integers"));
  }

  private int keywordLength() throws IOException {
    Token first = tokens.peek(0);
    if (first.is("semi")
        && tokens.peek(1).is("-")
        && (tokens.peek(2).is("continuous") || isSemiInteger())) {
      return 3;
    }
    return SECOND_WORDS.containsKey(first.text().toLowerCase(Locale.ROOT)) ? 2 : 1;
  }

  /** Passes the keyword that comes next. */
  void open(Section section) throws IOException {
    current = section;
    opened.add(section);
    heading = tokens.peek(0).text();
    headingColumn = tokens.peek(0).column();
    entryColumn = 0;
    for (int left = keywordLength(); left > 0; left--) {
      tokens.next();
    }
    // Gurobi may put a level of laziness after the heading.
    boolean hasLevel =
        heading.equalsIgnoreCase("lazy")
            && tokens.peek(0).kind() == Kind.NUMBER
            && !tokens.peek(0).startsLine()
            && tokens.peek(1).startsLine();
    if (hasLevel || tokens.peek(0).kind() == Kind.COLON) {
      tokens.next();
    }
  }

  /** Whether a row, a bound or a listed variable comes next. Call it once for each. */
  boolean hasEntry() throws IOException {
    Token token = tokens.peek(0);
    if (token.kind() == Kind.END || atSection()) {
      return false;
    }
    entryColumn = token.startsLine() ? token.column() : entryColumn;
    rowColumn = rowColumn == 0 && current == Section.ROWS ? entryColumn : rowColumn;
    return true;
  }

  /** Whether a section starts here, where a name could stand too. */
  boolean atSection() throws IOException {
    Section section = keyword(0);
    if (section == null || keywordLength() > 1) {
      return section != null;
    }
    if (tokens.peek(1).kind() == Kind.COLON) {
      return current.isSense() ? section == Section.ROWS : isHeadingWithColon(section);
    }
    return !switch (current) {
      case MINIMIZE, MAXIMIZE -> isInObjective(section);
      case ROWS -> isInRow(section);
      case BOUNDS -> isInBound();
      case SETS -> false;
      default -> isInList(section);
    };
  }

  private boolean isIndented() throws IOException {
    return tokens.peek(0).column() > headingColumn;
  }

  private boolean isVariable() throws IOException {
    return variables.contains(tokens.peek(0).text());
  }

  /** Whether the word is followed by a token of this kind that can belong to it. */
  private boolean goesOnWith(Kind kind) throws IOException {
    Token next = tokens.peek(1);
    return next.kind() == kind && (!next.startsLine() || isVariable() || isIndented());
  }

  /** As a label, {@code Bounds:} would turn the first bound into a row. */
  private boolean isHeadingWithColon(Section section) throws IOException {
    return tokens.peek(2).startsLine()
        && !isIndented()
        && !section.isSense()
        && section != Section.END
        && !opened.contains(section);
  }

  private boolean isInObjective(Section section) throws IOException {
    if (section.isSense()) {
      return true;
    }
    if (goesOnWith(Kind.SIGN)) {
      return isIndented() || (section != Section.ROWS && section != Section.BOUNDS);
    }
    Section next = tokens.peek(2).kind() == Kind.COLON ? null : keyword(1);
    return next == Section.ROWS
        || (next != null && isIndented() && tokens.peek(1).column() <= headingColumn);
  }

  private boolean isInRow(Section section) throws IOException {
    // No row has a variable on its right, so "bounds -1 <= x" is none.
    boolean startsBound =
        section == Section.BOUNDS
            && (tokens.peek(2).kind() == Kind.NUMBER || tokens.peek(2).isInfinity())
            && tokens.peek(3).kind() == Kind.RELATION
            && tokens.peek(4).kind() == Kind.NAME;
    return tokens.peek(1).kind() == Kind.RELATION || (goesOnWith(Kind.SIGN) && !startsBound);
  }

  private boolean isInBound() throws IOException {
    Token next = tokens.peek(1);
    return next.kind() == Kind.RELATION || (next.is("free") && !next.startsLine());
  }

  /** In a list of variables the grammar allows both, but programs indent only the variables. */
  private boolean isInList(Section section) throws IOException {
    Token word = tokens.peek(0);
    Token next = tokens.peek(1);
    if (!isVariable() || (section == Section.END && next.kind() == Kind.END)) {
      return false;
    }
    if (isIndented()) {
      return true;
    }
    if (entryColumn > word.column() || (next.startsLine() && next.column() > word.column())) {
      return false;
    }
    boolean couldOpen =
        switch (section) {
          case BOUNDS, INTEGERS, BINARIES, SEMICONTINUOUS -> !opened.contains(section);
          default -> false;
        };
    if (!couldOpen) {
      return true;
    }
    if (!capitals(word.text()).equals(capitals(heading))) {
      tokens.warn(word, word.text() + " is taken for the variable, and not for a section");
      return true;
    }
    if (entryColumn == 0 && rowColumn > word.column()) {
      return false;
    }
    throw tokens.error(
        word,
        word.text()
            + " may be the variable or start a section: indent the variables of this list, and no"
            + " keyword");
  }

  /** Tells lower case, capitalised words and upper case apart. A keyword has two letters. */
  private static List<Boolean> capitals(String keyword) {
    return List.of(
        Character.isUpperCase(keyword.charAt(0)), Character.isUpperCase(keyword.charAt(1)));
  }
}
