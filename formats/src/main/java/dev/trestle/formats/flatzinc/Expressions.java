package dev.trestle.formats.flatzinc;

import static java.util.Objects.requireNonNull;

import dev.trestle.formats.FormatException;
import dev.trestle.formats.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Parses the expressions of FlatZinc, and keeps what its names stand for. */
final class Expressions {
  static final int MAX_DEPTH = 200;

  private static final Value.Whole TRUE = Value.Whole.of(1, true);
  private static final Value.Whole FALSE = Value.Whole.of(0, true);
  private static final int MAX_REMEMBERED = 1 << 16;

  final Map<String, Value> names = new HashMap<>();

  private final FlatZincLexer lexer;
  private final FloatRelations floats;
  private final Numbers numbers = new Numbers();
  private final Map<String, Value> literals = new HashMap<>();

  Expressions(FlatZincLexer lexer, FloatRelations floats) {
    this.lexer = lexer;
    this.floats = floats;
  }

  Value value() throws IOException {
    return value(false, 0);
  }

  /** The values up to a closing bracket. */
  List<Value> list(String close) throws IOException {
    return list(close, false, 0);
  }

  List<Value.Call> annotations() throws IOException {
    List<Value.Call> annotations = new ArrayList<>(0);
    while (lexer.accept("::")) {
      if (value(true, 0) instanceof Value.Call call) {
        annotations.add(call);
      }
    }
    return annotations;
  }

  private List<Value> list(String close, boolean inAnnotation, int depth) throws IOException {
    List<Value> values = new ArrayList<>();
    while (!lexer.accept(close)) {
      values.add(value(inAnnotation, depth + 1));
      if (!lexer.accept(",") && !lexer.text.equals(close)) {
        throw lexer.expected(", or " + close);
      }
    }
    return values;
  }

  /** In an annotation, a name that is not declared is an annotation too. */
  private Value value(boolean inAnnotation, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw lexer.error("an expression may nest at most " + MAX_DEPTH + " deep");
    }
    if (atNumber() || lexer.text.equals("{")) {
      return union(depth);
    }
    if (lexer.kind == FlatZincLexer.Kind.NAME) {
      return named(inAnnotation, depth);
    }
    if (lexer.accept("[")) {
      return new Value.Array(list("]", inAnnotation, depth));
    }
    if (lexer.kind != FlatZincLexer.Kind.STRING) {
      throw lexer.expected("an expression");
    }
    lexer.advance();
    return new Value.Call("", List.of());
  }

  /** MiniZinc writes a set with holes and an open end as a union. */
  private Value union(int depth) throws IOException {
    Value first = numberOrSet(depth);
    if (!(first instanceof Value.Ranges ranges) || !lexer.text.equals("union")) {
      return first;
    }
    List<Value> ends = new ArrayList<>(ranges.ends());
    while (lexer.accept("union")) {
      if (!(numberOrSet(depth) instanceof Value.Ranges more)) {
        throw lexer.expected("..");
      }
      ends.addAll(more.ends());
    }
    return new Value.Ranges(ends);
  }

  private Value numberOrSet(int depth) throws IOException {
    if (!lexer.accept("{")) {
      Value low = number();
      return lexer.accept("..") ? new Value.Ranges(List.of(low, number())) : low;
    }
    return new Value.Ranges(
        list("}", false, depth).stream()
            .flatMap(
                member ->
                    member instanceof Value.Ranges range
                        ? range.ends().stream()
                        : Stream.of(member, member))
            .toList());
  }

  private Value named(boolean inAnnotation, int depth) throws IOException {
    Value known =
        lexer.text.equals("true")
            ? TRUE
            : lexer.text.equals("false") ? FALSE : names.get(lexer.text);
    if (known == null && !inAnnotation) {
      throw lexer.error(lexer.text + " is not declared");
    }
    String name = lexer.name();
    if (inAnnotation && lexer.accept("(")) {
      return new Value.Call(name, list(")", true, depth));
    }
    if (known == null || (inAnnotation && depth == 0)) {
      return new Value.Call(name, List.of());
    }
    if (!(known instanceof Value.Array array) || !lexer.accept("[")) {
      return known;
    }
    Long index = value(false, depth + 1) instanceof Value.Whole whole ? whole.known() : null;
    if (index == null || index < 1 || index > array.elements().size()) {
      throw lexer.error("the index of " + name + " must be in 1.." + array.elements().size());
    }
    lexer.expect("]");
    return array.elements().get(index.intValue() - 1);
  }

  boolean atNumber() {
    return lexer.kind == FlatZincLexer.Kind.NUMBER || atInfinity();
  }

  private boolean atInfinity() {
    return (lexer.text.equals("infinity") && !names.containsKey(lexer.text))
        || lexer.text.equals("-infinity")
        || lexer.text.equals("+infinity");
  }

  Value number() throws IOException {
    if (atInfinity()) {
      int sign = lexer.text.startsWith("-") ? -1 : 1;
      lexer.advance();
      return new Value.Infinity(sign);
    }
    if (lexer.kind != FlatZincLexer.Kind.NUMBER) {
      throw lexer.expected("a number");
    }
    Value value = literals.get(lexer.text);
    if (value == null) {
      value = parse(lexer.text);
      if (literals.size() < MAX_REMEMBERED) {
        literals.put(lexer.text, value);
      }
    }
    lexer.advance();
    return value;
  }

  private Value parse(String text) throws FormatException {
    int radix = text.contains("x") ? 16 : text.contains("o") ? 8 : 10;
    try {
      return radix == 10 && (text.contains(".") || text.contains("e"))
          ? floats.constant(text, requireNonNull(numbers.parse(text)))
          : Value.Whole.of(
              Long.parseLong(radix == 10 ? text : text.replaceFirst("0[xo]", ""), radix), false);
    } catch (NumberFormatException tooLong) {
      throw lexer.error("an integer must be well formed and fit in 64 bits");
    } catch (IllegalArgumentException tooLarge) {
      throw lexer.error(String.valueOf(tooLarge.getMessage()));
    }
  }
}
