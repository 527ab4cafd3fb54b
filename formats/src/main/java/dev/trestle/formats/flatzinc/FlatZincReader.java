package dev.trestle.formats.flatzinc;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the items of a FlatZinc file, and posts each constraint as soon as it has been read. */
public final class FlatZincReader {
  static final String NO_SETS =
      "set variables are not supported: flatten the model with minizinc --solver trestle, which turns them into Booleans";

  /** The most elements of an array of variables that does not list them. */
  private static final int MAX_UNLISTED = 1 << 20;

  private enum Base {
    BOOL,
    INT,
    FLOAT,
    SET
  }

  private record Type(Base base, boolean isVariable, Value.@Nullable Ranges domain) {}

  private final Source source;
  private final Lexer lexer;
  private final Expressions expressions;
  private final FlatZinc file;
  private final SetSearch setSearch = new SetSearch();

  // Where the present item starts, or for a constraint its name.
  private int line;
  private int column;

  private FlatZincReader(Source source, Cursor cursor, FloatRelations floats) {
    this.source = source;
    lexer = new Lexer(source, cursor);
    expressions = new Expressions(lexer, floats);
    file = new FlatZinc(floats);
  }

  /** Unless it applies everywhere, the tolerance is only for relations with rounded constants. */
  public static FlatZinc read(Source source, Rational tolerance, boolean everywhere)
      throws IOException {
    try (Cursor cursor = source.open()) {
      return new FlatZincReader(source, cursor, new FloatRelations(tolerance, everywhere)).read();
    }
  }

  private FlatZinc read() throws IOException {
    lexer.advance();
    for (markPlace(); !lexer.accept("solve"); markPlace()) {
      if (lexer.kind == Lexer.Kind.END) {
        throw lexer.error("the file ends without a solve item, so it may be cut short");
      }
      if (lexer.accept("constraint")) {
        constraint();
      } else if (lexer.accept("predicate")) {
        while (lexer.kind != Lexer.Kind.END && !lexer.text.equals(";")) {
          lexer.advance();
        }
      } else {
        declaration();
      }
      lexer.expect(";");
    }
    goal();
    lexer.expect(";");
    if (lexer.kind != Lexer.Kind.END) {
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
    Arguments arguments =
        new Arguments(expressions.list(")"), expressions.annotations(), file.floats);
    try {
      file.model.post(name + " on line " + line, Predicates.call(name, arguments));
      if (name.equals("float_lin_eq")) {
        FloatPredicates.noteDefinition(arguments);
      }
    } catch (IllegalArgumentException | ArithmeticException misfit) {
      throw error(name + ": " + misfit.getMessage());
    }
  }

  /** MiniZinc leaves an array of set variables as it is if it has no elements. */
  private Type type(boolean isEmptyArray) throws IOException {
    boolean isVariable = lexer.accept("var");
    if (lexer.accept("set")) {
      if (isVariable && !isEmptyArray) {
        throw error(NO_SETS);
      }
      lexer.expect("of");
      if (!lexer.accept("int") && !lexer.accept("float")) {
        expressions.value();
      }
      return new Type(Base.SET, isVariable, null);
    }
    for (Base base : Base.values()) {
      if (lexer.accept(base.name().toLowerCase(Locale.ROOT))) {
        return new Type(base, isVariable, null);
      }
    }
    if (lexer.kind != Lexer.Kind.NUMBER && !lexer.text.equals("{")) {
      throw lexer.expected(isVariable ? "a type" : "a declaration, a constraint or a solve item");
    }
    if (!(expressions.value() instanceof Value.Ranges domain)) {
      throw error("a type needs a range or a set");
    }
    return new Type(
        domain.ends().stream().anyMatch(Value.Decimal.class::isInstance) ? Base.FLOAT : Base.INT,
        isVariable,
        domain);
  }

  private void declaration() throws IOException {
    long size = lexer.accept("array") ? arraySize() : -1;
    Type type = type(size == 0);
    lexer.expect(":");
    if (expressions.names.containsKey(lexer.text)) {
      throw lexer.error(lexer.text + " is declared already");
    }
    String name = lexer.name();
    List<Value.Call> annotations = expressions.annotations();
    Value given = lexer.accept("=") ? expressions.value() : null;
    if (given == null && (!type.isVariable || size > MAX_UNLISTED)) {
      throw lexer.expected("= and a value");
    }
    List<Value> elements = new ArrayList<>();
    if (given == null) {
      for (long k = 1; k <= (size < 0 ? 1 : size); k++) {
        elements.add(variable(size < 0 ? name : name + "[" + k + "]", type));
      }
    } else if (size < 0) {
      elements.add(given);
    } else if (given instanceof Value.Array array && array.elements().size() == size) {
      elements.addAll(array.elements());
    } else {
      throw error(name + " needs an array of " + size + " elements");
    }
    try {
      elements.replaceAll(element -> constrain(name, element, type));
      show(name, elements, annotations, size >= 0);
    } catch (IllegalArgumentException misfit) {
      throw error(name + ": " + misfit.getMessage());
    }
    if (size < 0 && given == null) {
      setSearch.declare(elements.get(0), annotations);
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

  private Value variable(String name, Type type) {
    if (type.base == Base.BOOL) {
      return new Value.Whole(file.model.intVar(name, 0, 1), null, true);
    }
    if (type.base == Base.INT) {
      return new Value.Whole(file.model.intVar(name), null, false);
    }
    file.hasFloats = true;
    List<Integer> signs =
        type.domain == null
            ? List.of(-1, 1)
            : type.domain.ends().stream()
                .map(end -> end instanceof Value.Decimal known ? known.value().signum() : 0)
                .toList();
    return new Value.Real(
        file.model.realVar(name), !signs.contains(-1) ? 1 : signs.contains(1) ? 0 : -1);
  }

  /** Checks that a value is of a type, and posts that it is in the type's domain. */
  private Value constrain(String name, Value value, Type type) {
    boolean isKnown =
        !(value instanceof Value.Real)
            && !(value instanceof Value.Whole whole && whole.known() == null);
    boolean fits =
        switch (type.base) {
          case BOOL, INT ->
              value instanceof Value.Whole whole && whole.isBoolean() == (type.base == Base.BOOL);
          case FLOAT ->
              value instanceof Value.Real
                  || value instanceof Value.Decimal
                  || (isKnown && value instanceof Value.Whole);
          case SET -> value instanceof Value.Ranges;
        };
    if (!fits || !(isKnown || type.isVariable)) {
      throw new IllegalArgumentException("its value is not of its type");
    }
    Arguments pair =
        new Arguments(
            List.of(value, type.domain == null ? value : type.domain), List.of(), file.floats);
    if (type.domain != null) {
      file.model.post(
          "the domain of " + name,
          type.base == Base.INT
              ? IntegerPredicates.member(pair.integer(0), pair.ends(1).knowns(1))
              : FloatPredicates.member(pair.ends(1)));
    }
    return type.base == Base.FLOAT ? pair.number(0) : value;
  }

  private void show(
      String name, List<Value> elements, List<Value.Call> annotations, boolean isArray) {
    for (Value.Call annotation : annotations) {
      if (!annotation.name().equals(isArray ? "output_array" : "output_var")) {
        continue;
      }
      List<Long> ends = new ArrayList<>();
      double cells = 1;
      if (annotation.arguments().size() == 1
          && annotation.arguments().get(0) instanceof Value.Array sets) {
        for (int k = 0; k < sets.elements().size(); k++) {
          long[] range = new Arguments(sets.elements(), List.of(), file.floats).ends(k).knowns(k);
          ends.addAll(
              range.length == 0 ? List.of(1L, 0L) : List.of(range[0], range[range.length - 1]));
          cells *=
              range.length == 0
                  ? 0
                  : Math.max(0, (double) range[range.length - 1] - (double) range[0] + 1);
        }
      }
      if (cells != elements.size() || ends.isEmpty() == isArray) {
        throw new IllegalArgumentException(
            "the index sets of its output do not fit its " + elements.size() + " elements");
      }
      if (elements.stream().anyMatch(Value.Ranges.class::isInstance)) {
        throw new IllegalArgumentException(NO_SETS);
      }
      file.outputs.add(new Output(name, ends, elements));
    }
  }

  private void goal() throws IOException {
    Set<String> ignored = new LinkedHashSet<>();
    SearchAnnotations search = new SearchAnnotations(ignored::add);
    List<Value.Call> annotations = expressions.annotations();
    annotations.forEach(search::read);
    file.phases.addAll(search.phases);
    file.annotations = search.annotations();
    file.searchesSets = annotations.stream().anyMatch(setSearch::isIn);
    ignored.forEach(
        name ->
            file.warnings.add(
                source.place(line, column)
                    + "warning: the annotation "
                    + Source.printable(name)
                    + " is ignored"));
    if (lexer.accept("satisfy")) {
      return;
    }
    file.maximize = lexer.accept("maximize");
    if (!file.maximize && !lexer.accept("minimize")) {
      throw lexer.expected("satisfy, minimize or maximize");
    }
    markPlace();
    Value objective = expressions.value();
    if (!(objective instanceof Value.Whole
        || objective instanceof Value.Real
        || objective instanceof Value.Decimal)) {
      throw error("an objective must be an int or a float");
    }
    file.objective = objective;
  }
}
