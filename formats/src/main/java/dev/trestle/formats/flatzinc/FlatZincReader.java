package dev.trestle.formats.flatzinc;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.flatzinc.Items.Base;
import dev.trestle.formats.flatzinc.Items.VariableType;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Reads the items of a FlatZinc file, and posts each constraint as soon as it has been read. */
public final class FlatZincReader {
  static final String NO_SETS =
      "set variables are not supported: flatten the model with minizinc --solver trestle, which turns them into Booleans";

  /** The most elements of an array of variables that does not list them. */
  private static final int MAX_UNLISTED = 1 << 20;

  private final Source source;
  private final FlatZincLexer lexer;
  private final Expressions expressions;
  private final FlatZinc file;
  private final Items items;

  // Where the present item starts, or for a constraint its name.
  private int line;
  private int column;

  private FlatZincReader(Source source, Cursor cursor, FloatRelations floats) {
    this.source = source;
    lexer = new FlatZincLexer(source, cursor);
    expressions = new Expressions(lexer, floats);
    items = new Items(floats);
    file = items.file;
  }

  /** Unless it applies everywhere, the tolerance is only for relations with rounded constants. */
  public static FlatZinc read(Source source, Rational tolerance, boolean everywhere)
      throws IOException {
    try (Cursor cursor = source.open()) {
      FloatRelations floats = new FloatRelations(tolerance, everywhere);
      cursor.skipBlanks();
      return cursor.peek() == '{'
          ? JsonReader.read(source, floats)
          : new FlatZincReader(source, cursor, floats).read();
    }
  }

  private FlatZinc read() throws IOException {
    lexer.advance();
    for (markPlace(); !lexer.accept("solve"); markPlace()) {
      if (lexer.kind == FlatZincLexer.Kind.END) {
        throw lexer.error("the file ends without a solve item, so it may be cut short");
      }
      if (lexer.accept("constraint")) {
        constraint();
      } else if (lexer.accept("predicate")) {
        while (lexer.kind != FlatZincLexer.Kind.END && !lexer.text.equals(";")) {
          lexer.advance();
        }
      } else {
        declaration();
      }
      lexer.expect(";");
    }
    goal();
    lexer.expect(";");
    if (lexer.kind != FlatZincLexer.Kind.END) {
      throw lexer.expected("nothing after the solve item");
    }
    return file;
  }

  private void markPlace() {
    line = lexer.line;
    column = lexer.column;
  }

  private FormatException error(String cause) {
    return source.error(line, column, cause);
  }

  private void constraint() throws IOException {
    markPlace();
    String name = lexer.name();
    lexer.expect("(");
    List<Value> arguments = expressions.list(")");
    List<Value.Call> annotations = expressions.annotations();
    try {
      items.post(name, line, arguments, annotations);
    } catch (IllegalArgumentException | ArithmeticException misfit) {
      throw error(name + ": " + misfit.getMessage());
    }
  }

  /** MiniZinc leaves an array of set variables as it is if it has no elements. */
  private VariableType type(boolean isEmptyArray) throws IOException {
    boolean isVariable = lexer.accept("var");
    if (lexer.accept("set")) {
      if (isVariable && !isEmptyArray) {
        throw error(NO_SETS);
      }
      lexer.expect("of");
      if (!lexer.accept("int") && !lexer.accept("float")) {
        expressions.value();
      }
      return new VariableType(Base.SET, isVariable, null);
    }
    for (Base base : Base.values()) {
      if (lexer.accept(base.name().toLowerCase(Locale.ROOT))) {
        return new VariableType(base, isVariable, null);
      }
    }
    if (!expressions.atNumber() && !lexer.text.equals("{")) {
      throw lexer.expected(isVariable ? "a type" : "a declaration, a constraint or a solve item");
    }
    if (!(expressions.value() instanceof Value.Ranges domain)) {
      throw error("a type needs a range or a set");
    }
    return new VariableType(
        domain.ends().stream().anyMatch(Value.Decimal.class::isInstance) ? Base.FLOAT : Base.INT,
        isVariable,
        domain);
  }

  private void declaration() throws IOException {
    long size = lexer.accept("array") ? arraySize() : -1;
    VariableType type = type(size == 0);
    lexer.expect(":");
    if (expressions.names.containsKey(lexer.text)) {
      throw lexer.error(lexer.text + " is declared already");
    }
    String name = lexer.name();
    List<Value.Call> annotations = expressions.annotations();
    Value given = lexer.accept("=") ? expressions.value() : null;
    if (given == null && (!type.isVariable() || size > MAX_UNLISTED)) {
      throw lexer.expected("= and a value");
    }
    List<Value> elements = new ArrayList<>();
    if (given == null) {
      for (long k = 1; k <= (size < 0 ? 1 : size); k++) {
        elements.add(items.variable(size < 0 ? name : name + "[" + k + "]", type));
      }
    } else if (size < 0) {
      elements.add(given);
    } else if (given instanceof Value.Array array && array.elements().size() == size) {
      elements.addAll(array.elements());
    } else {
      throw error(name + " needs an array of " + size + " elements");
    }
    try {
      elements.replaceAll(element -> items.constrain(name, element, type));
      items.show(name, elements, annotations, size >= 0);
    } catch (IllegalArgumentException misfit) {
      throw error(name + ": " + misfit.getMessage());
    }
    if (size < 0 && given == null) {
      items.setSearch.declare(elements.get(0), annotations);
    }
    expressions.names.put(name, size < 0 ? elements.get(0) : new Value.Array(elements));
  }

  private long arraySize() throws IOException {
    lexer.expect("[");
    List<Value> ends = expressions.value() instanceof Value.Ranges range ? range.ends() : List.of();
    Long last =
        ends.size() == 2
                && ends.get(0) instanceof Value.Whole low
                && Objects.equals(low.known(), 1L)
                && ends.get(1) instanceof Value.Whole high
            ? high.known()
            : null;
    if (last == null || last < 0) {
      throw error("the index set of an array must be 1..n");
    }
    lexer.expect("]");
    lexer.expect("of");
    return last;
  }

  private void goal() throws IOException {
    items.search(expressions.annotations(), source.place(line, column));
    if (lexer.accept("satisfy")) {
      return;
    }
    file.maximize = lexer.accept("maximize");
    if (!file.maximize && !lexer.accept("minimize")) {
      throw lexer.expected("satisfy, minimize or maximize");
    }
    markPlace();
    Value objective = expressions.value();
    if (!Items.isNumber(objective)) {
      throw error("an objective must be an int or a float");
    }
    file.objective = objective;
  }
}
