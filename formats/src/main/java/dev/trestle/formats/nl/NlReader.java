package dev.trestle.formats.nl;

import dev.trestle.formats.nl.NlFile.Body;
import dev.trestle.formats.nl.NlFile.Range;
import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Reads the segments of an {@code .nl} file. Nothing is allocated on the header's word alone, so a
 * wrong count costs nothing.
 */
public final class NlReader {
  /** The flag in the kind of a suffix whose values need not be whole. */
  private static final int REAL_SUFFIX = 4;

  private final NlInput in;
  private final NlHeader header;
  private final NlFile file;
  private final Map<Integer, String> functions = new HashMap<>();

  private NlReader(Source source, Cursor cursor) throws IOException {
    in = new NlInput(source, cursor);
    header = NlHeader.read(in);
    file = new NlFile(source, header);
  }

  public static NlFile read(Source source) throws IOException {
    try (Cursor cursor = source.open()) {
      NlReader reader = new NlReader(source, cursor);
      while (!reader.in.atEnd()) {
        reader.segment();
      }
      reader.requireComplete();
      reader.file.warnings.addAll(reader.in.warnings);
      return reader.file;
    }
  }

  private void segment() throws IOException {
    char letter = in.letter("a segment");
    switch (letter) {
      case 'C' -> nonlinearPart(constraint());
      case 'O' -> {
        Body objective = objective();
        objective.maximize = in.within(0, 1, "the sense of the objective") == 1;
        nonlinearPart(objective);
      }
      case 'J' -> linearPart(constraint());
      case 'G' -> linearPart(objective());
      case 'L' -> logicalConstraint();
      case 'V' -> definedVariable();
      case 'r' -> ranges(file.ranges, header.constraints(), true);
      case 'b' -> ranges(file.bounds, header.variables(), false);
      case 'x' -> initialValues(file.initialValues, header.variables(), "a variable");
      case 'd' -> initialValues(new HashMap<>(), header.constraints(), "a constraint");
      case 'k', 'K' -> columnSizes();
      case 'S' -> suffix();
      case 'F' -> function();
      default -> throw in.expected("a segment, such as C, O, r, b, J or G", letter);
    }
  }

  private Body constraint() throws IOException {
    int index = in.index(header.constraints(), "the index of a constraint");
    return file.constraints.computeIfAbsent(index, unused -> new Body());
  }

  private Body objective() throws IOException {
    int index = in.index(header.objectives(), "the index of an objective");
    return file.objectives.computeIfAbsent(index, unused -> new Body());
  }

  private void requireNew(boolean isNew) throws IOException {
    if (!isNew) {
      throw in.error("the file has had this segment already");
    }
  }

  private boolean isKnown(int variable) {
    return variable < header.variables() || file.definedVariables.containsKey(variable);
  }

  private void nonlinearPart(Body body) throws IOException {
    requireNew(body.nonlinear == null);
    in.endLine();
    body.nonlinear = NlExpression.read(in, this::isKnown, functions);
  }

  private void linearPart(Body body) throws IOException {
    requireNew(!body.hasLinearPart);
    body.hasLinearPart = true;
    int count = in.count("the number of terms");
    in.endLine();
    terms(body, count, index -> index < header.variables());
  }

  private void terms(Body body, int count, IntPredicate isKnown) throws IOException {
    for (int k = 0; k < count; k++) {
      body.variables.add(NlExpression.variable(in, isKnown));
      body.factors.add(in.number("a finite coefficient"));
      in.endLine();
    }
  }

  private void logicalConstraint() throws IOException {
    int index = in.index(header.logicalConstraints(), "the index of a logical constraint");
    requireNew(!file.logicalConstraints.containsKey(index));
    in.endLine();
    file.logicalConstraints.put(index, NlExpression.read(in, this::isKnown, functions));
  }

  private void definedVariable() throws IOException {
    long end = (long) header.variables() + header.definedVariables();
    int index = in.within(header.variables(), end - 1, "the index of a defined variable");
    requireNew(!isKnown(index));
    int count = in.count("the number of terms");
    in.count("where the variable is used");
    in.endLine();
    Body body = new Body();
    terms(body, count, this::isKnown);
    body.nonlinear = NlExpression.read(in, this::isKnown, functions);
    file.definedVariables.put(index, body);
  }

  private void ranges(List<Range> list, int count, boolean ofConstraints) throws IOException {
    requireNew(list.isEmpty());
    in.endLine();
    String what = "the kind of a bound, from 0 to " + (ofConstraints ? 5 : 4);
    for (int k = 0; k < count; k++) {
      char kind = in.letter(what);
      if (kind == '5' && ofConstraints) {
        in.within(0, 3, "which bounds the complementary variable has");
        int number = in.within(1, header.variables(), "the number of a variable");
        file.complements.put(k, number - 1);
        list.add(Range.ALL);
      } else {
        list.add(range(kind, what));
      }
      in.endLine();
    }
  }

  private Range range(char kind, String what) throws IOException {
    return switch (kind) {
      case '0' -> new Range(in.bound("a lower bound"), in.bound("an upper bound"));
      case '1' -> new Range(Range.ALL.lower(), in.bound("an upper bound"));
      case '2' -> new Range(in.bound("a lower bound"), Range.ALL.upper());
      case '3' -> Range.ALL;
      case '4' -> {
        Rational value = in.bound("a value");
        yield new Range(value, value);
      }
      default -> throw in.expected(what, kind);
    };
  }

  private void initialValues(Map<Integer, Rational> values, int size, String owner)
      throws IOException {
    int count = in.count("the number of values");
    in.endLine();
    for (int k = 0; k < count; k++) {
      values.put(in.index(size, "the index of " + owner), in.bound("a value"));
      in.endLine();
    }
  }

  /** These only help a reader that stores its matrix by columns. */
  private void columnSizes() throws IOException {
    for (int k = in.count("the number of columns"); k > 0; k--) {
      in.endLine();
      in.count("the size of a column");
    }
    in.endLine();
  }

  private void suffix() throws IOException {
    int kind = in.within(0, 7, "the kind of a suffix");
    int count = in.count("the number of values");
    String name = in.name("the name of a suffix");
    in.endLine();
    int owner = kind & ~REAL_SUFFIX;
    int[] sizes = {
      header.variables(), header.constraints() + header.logicalConstraints(), header.objectives(), 1
    };
    Map<Integer, Rational> values = new HashMap<>();
    for (int k = 0; k < count; k++) {
      values.put(
          in.index(sizes[owner], "an index for the suffix " + name),
          kind == owner ? Rational.of(in.integer("a whole number")) : in.bound("a value"));
      in.endLine();
    }
    if (owner == 0 && name.equals("sosno")) {
      file.setNumbers.putAll(values);
    } else if (owner == 0 && name.equals("ref")) {
      file.setWeights.putAll(values);
    } else if (owner == 2) {
      file.objectiveSuffixes.put(name, values);
    }
  }

  /** A function is refused only where it is called. */
  private void function() throws IOException {
    int index = in.count("the index of a function");
    in.integer("the type of a function");
    in.integer("the number of arguments");
    functions.put(index, in.name("the name of a function"));
    in.endLine();
  }

  /**
   * The format has no mark at its end, so only the header's counts show that a file is cut short.
   */
  private void requireComplete() throws IOException {
    requireAll(file.bounds.size(), header.variables(), "bounds of variables (b)");
    requireAll(file.ranges.size(), header.constraints(), "bounds of constraints (r)");
    requireAll(nonlinearParts(file.constraints), header.constraints(), "constraints (C)");
    requireAll(nonlinearParts(file.objectives), header.objectives(), "objectives (O)");
    requireAll(
        file.logicalConstraints.size(), header.logicalConstraints(), "logical constraints (L)");
    requireAll(entries(file.constraints), header.jacobianEntries(), "terms of constraints (J)");
    requireAll(entries(file.objectives), header.gradientEntries(), "terms of objectives (G)");
  }

  private static long nonlinearParts(Map<Integer, Body> bodies) {
    return bodies.values().stream().filter(body -> body.nonlinear != null).count();
  }

  private static long entries(Map<Integer, Body> bodies) {
    return bodies.values().stream().mapToLong(body -> body.variables.size()).sum();
  }

  private void requireAll(long found, int announced, String what) throws IOException {
    if (found < announced) {
      throw in.error(
          "the file ends after " + found + " of the " + announced + " " + what + " in its header");
    }
  }
}
