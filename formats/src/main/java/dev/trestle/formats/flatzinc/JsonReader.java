package dev.trestle.formats.flatzinc;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.flatzinc.Items.Base;
import dev.trestle.formats.flatzinc.Items.VariableType;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads FlatZinc-JSON, with the tokens and the items of the usual syntax. The members of an object
 * may come in any order, so the file is read again for a part that comes before one that it needs.
 */
final class JsonReader {
  /** Each may refer to those before it. */
  private static final List<String> PARTS =
      List.of("variables", "arrays", "constraints", "output", "solve");

  /** Reads the next value. */
  private interface Step {
    void run() throws IOException;
  }

  /** Reads the value of a member. */
  private interface Member {
    void read(String key) throws IOException;
  }

  /** What the members of one object have said. */
  private static final class Fields {
    final int line;
    final int column;
    final List<Value.Call> annotations = new ArrayList<>(0);

    /** An id, a type or a method. */
    String word = "";

    /** Arguments, or the elements of an array. */
    @Nullable List<Value> list;

    /** A right-hand side or an objective. */
    @Nullable Value value;

    Value.@Nullable Ranges ranges;
    boolean isString;

    Fields(FlatZincLexer lexer) {
      line = lexer.line;
      column = lexer.column;
    }
  }

  private final Source source;
  private final FlatZincLexer lexer;
  private final Expressions literals;
  private final Items items;
  private final Map<String, Value> names;

  private JsonReader(Source source, Cursor cursor, Items items, Map<String, Value> names) {
    this.source = source;
    this.items = items;
    this.names = names;
    lexer = new FlatZincLexer(source, cursor);
    literals = new Expressions(lexer, items.file.floats);
  }

  static FlatZinc read(Source source, FloatRelations floats) throws IOException {
    Items items = new Items(floats);
    Map<String, Value> names = new HashMap<>();
    Deque<String> waiting = new ArrayDeque<>(PARTS);
    while (!waiting.isEmpty()) {
      try (Cursor cursor = source.open()) {
        new JsonReader(source, cursor, items, names).pass(waiting);
      }
    }
    return items.file;
  }

  private void pass(Deque<String> waiting) throws IOException {
    Set<String> seen = new HashSet<>();
    lexer.advance();
    object(
        key -> {
          if (!seen.add(key)) {
            throw lexer.error("there is a second " + key);
          }
          if (key.equals(waiting.peek())) {
            part(waiting.remove());
          } else {
            skip(0);
          }
        });
    if (lexer.kind != FlatZincLexer.Kind.END) {
      throw lexer.expected("the end of the file");
    }
    for (String part : PARTS) {
      if (!seen.contains(part)) {
        throw source.error(1, 1, "this is not FlatZinc-JSON: it has no \"" + part + "\"");
      }
    }
  }

  private void part(String key) throws IOException {
    switch (key) {
      case "variables" -> object(name -> variable(name, fields(0, false)));
      case "arrays" -> object(name -> array(name, fields(0, false)));
      case "constraints" -> sequence("[", "]", () -> constraint(fields(0, false)));
      case "output" -> sequence("[", "]", this::output);
      default -> goal(fields(0, false));
    }
  }

  private void sequence(String open, String close, Step element) throws IOException {
    lexer.expect(open);
    while (!lexer.accept(close)) {
      element.run();
      if (!lexer.accept(",") && !lexer.text.equals(close)) {
        throw lexer.expected(", or " + close);
      }
    }
  }

  private void object(Member member) throws IOException {
    sequence(
        "{",
        "}",
        () -> {
          String key = string();
          lexer.expect(":");
          member.read(key);
        });
  }

  private String string() throws IOException {
    String content = lexer.content;
    if (lexer.kind != FlatZincLexer.Kind.STRING) {
      throw lexer.expected("a string");
    }
    if (content.length() > Cursor.MAX_TOKEN) {
      throw lexer.error("this is longer than the limit of " + Cursor.MAX_TOKEN + " bytes");
    }
    lexer.advance();
    return content;
  }

  private void requireShallow(int depth) throws FormatException {
    if (depth > Expressions.MAX_DEPTH) {
      throw lexer.error("an expression may nest at most " + Expressions.MAX_DEPTH + " deep");
    }
  }

  private void skip(int depth) throws IOException {
    requireShallow(depth);
    if (lexer.text.equals("[")) {
      sequence("[", "]", () -> skip(depth + 1));
    } else if (lexer.text.equals("{")) {
      object(key -> skip(depth + 1));
    } else if (lexer.kind == FlatZincLexer.Kind.SYMBOL || lexer.kind == FlatZincLexer.Kind.END) {
      throw lexer.expected("a value");
    } else {
      lexer.advance();
    }
  }

  private Fields fields(int depth, boolean inAnnotation) throws IOException {
    Fields fields = new Fields(lexer);
    object(
        key -> {
          switch (key) {
            case "id", "type", "method" -> fields.word = string();
            case "args", "a" -> fields.list = list(depth, inAnnotation);
            case "rhs", "objective" -> fields.value = value(depth + 1, false);
            case "domain", "set" -> fields.ranges = ranges(depth);
            case "ann" -> sequence("[", "]", () -> annotation(fields, depth + 1));
            case "defines" ->
                fields.annotations.add(
                    new Value.Call("defines_var", List.of(value(depth + 1, true))));
            default -> {
              fields.isString |= key.equals("string");
              skip(depth + 1);
            }
          }
        });
    return fields;
  }

  private void annotation(Fields owner, int depth) throws IOException {
    Value value =
        lexer.kind == FlatZincLexer.Kind.STRING
            ? new Value.Call(string(), List.of())
            : value(depth, true);
    if (value instanceof Value.Call call) {
      owner.annotations.add(call);
    }
  }

  private List<Value> list(int depth, boolean inAnnotation) throws IOException {
    List<Value> values = new ArrayList<>();
    sequence("[", "]", () -> values.add(value(depth + 1, inAnnotation)));
    return values;
  }

  private Value.Ranges ranges(int depth) throws IOException {
    List<Value> ends = new ArrayList<>();
    sequence(
        "[",
        "]",
        () -> {
          List<Value> range = list(depth + 1, false);
          if (range.size() != 2 || !range.stream().allMatch(JsonReader::isKnown)) {
            throw lexer.error("the range before this needs two numbers");
          }
          ends.addAll(range);
        });
    return new Value.Ranges(ends);
  }

  private static boolean isKnown(Value value) {
    return value instanceof Value.Decimal
        || value instanceof Value.Infinity
        || (value instanceof Value.Whole whole && whole.known() != null);
  }

  /** In an annotation, a name that is not declared is an annotation too. */
  private Value value(int depth, boolean inAnnotation) throws IOException {
    requireShallow(depth);
    if (lexer.kind == FlatZincLexer.Kind.STRING) {
      Value known = names.get(lexer.content);
      if (known == null && !inAnnotation) {
        throw lexer.error(lexer.content + " is not declared");
      }
      String name = string();
      return known != null ? known : new Value.Call(name, List.of());
    }
    if (lexer.text.equals("[")) {
      return new Value.Array(list(depth, inAnnotation));
    }
    if (lexer.text.equals("{")) {
      Fields fields = fields(depth, inAnnotation);
      if (fields.ranges == null && !fields.isString && (fields.list == null || !inAnnotation)) {
        throw error(fields, "expected a set or a string");
      }
      return fields.ranges != null
          ? fields.ranges
          : new Value.Call(fields.word, fields.list == null ? List.of() : fields.list);
    }
    return lexer.text.equals("true") || lexer.text.equals("false")
        ? literals.value()
        : literals.number();
  }

  private FormatException error(Fields place, String cause) {
    return source.error(place.line, place.column, cause);
  }

  private void declare(String name, Fields place, Value value) throws FormatException {
    if (names.putIfAbsent(name, value) != null) {
      throw error(place, name + " is declared already");
    }
  }

  private void variable(String name, Fields fields) throws FormatException {
    Base base =
        switch (fields.word) {
          case "bool" -> Base.BOOL;
          case "int" -> Base.INT;
          case "float" -> Base.FLOAT;
          case "set of int" -> throw error(fields, FlatZincReader.NO_SETS);
          default -> throw error(fields, "the type of " + name + " must be bool, int or float");
        };
    Value.Ranges domain = fields.ranges;
    if (domain != null) {
      domain = new Value.Ranges(domain.ends().stream().map(end -> asNumber(end, base)).toList());
    }
    try {
      VariableType type = new VariableType(base, true, domain);
      Value value = fields.value != null ? fields.value : items.variable(name, type);
      declare(name, fields, items.constrain(name, value, type));
      if (fields.value == null) {
        items.setSearch.declare(value, fields.annotations);
      }
    } catch (IllegalArgumentException misfit) {
      throw error(fields, name + ": " + misfit.getMessage());
    }
  }

  /** JSON does not tell 1 from 1.0, and the domain of a Boolean has truth values. */
  private static Value asNumber(Value end, Base base) {
    if (base != Base.FLOAT && end instanceof Value.Decimal decimal && decimal.value().isLong()) {
      return Value.Whole.of(decimal.value().longValueExact(), false);
    }
    Long known = end instanceof Value.Whole whole ? whole.known() : null;
    return known == null
        ? end
        : base == Base.FLOAT
            ? new Value.Decimal(Rational.of(known), false)
            : Value.Whole.of(known, false);
  }

  private void array(String name, Fields fields) throws FormatException {
    if (fields.list == null || fields.list.stream().anyMatch(Value.Array.class::isInstance)) {
      throw error(fields, name + " needs a flat list of elements, as \"a\"");
    }
    declare(name, fields, new Value.Array(fields.list));
  }

  private void constraint(Fields fields) throws FormatException {
    if (fields.list == null || fields.word.isEmpty()) {
      throw error(fields, "a constraint needs \"id\" and \"args\"");
    }
    try {
      items.post(fields.word, fields.line, fields.list, fields.annotations);
    } catch (IllegalArgumentException | ArithmeticException misfit) {
      throw error(fields, fields.word + ": " + misfit.getMessage());
    }
  }

  /** This syntax has no index sets, so an array counts from 1. */
  private void output() throws IOException {
    Fields place = new Fields(lexer);
    String name = lexer.content;
    if (lexer.kind != FlatZincLexer.Kind.STRING) {
      throw lexer.expected("a name");
    }
    Value value = value(0, false);
    List<Value> elements = value instanceof Value.Array array ? array.elements() : List.of(value);
    if (!elements.stream().allMatch(Items::isNumber)) {
      throw error(place, "only numbers and Booleans can be shown");
    }
    items.file.outputs.add(
        new Output(
            name,
            value instanceof Value.Array ? List.of(1L, (long) elements.size()) : List.of(),
            elements));
  }

  private void goal(Fields fields) throws FormatException {
    items.search(fields.annotations, source.place(fields.line, fields.column));
    if (fields.word.equals("satisfy")) {
      return;
    }
    if (!fields.word.equals("minimize") && !fields.word.equals("maximize")) {
      throw error(fields, "the method must be satisfy, minimize or maximize");
    }
    if (fields.value == null || !Items.isNumber(fields.value)) {
      throw error(fields, "an objective must be an int or a float");
    }
    items.file.maximize = fields.word.equals("maximize");
    items.file.objective = fields.value;
  }
}
