package dev.trestle.formats.solution;

import dev.trestle.RealExpr;
import dev.trestle.formats.FormatException;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Source;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.number.Rational;
import java.util.Map;
import java.util.Set;

/**
 * What a solution file says.
 *
 * @param unknown the variables that it says have no value
 * @param omitsZeros whether it comes from a solver that lists only the values that are not zero
 */
public record SolutionValues(
    Source source, Map<String, Value> values, Set<String> unknown, boolean omitsZeros) {
  /** Solvers that work in floating point miss integers and bounds by about this much. */
  public static final Rational NOISE = Rational.of(1, 100_000);

  /** A number, and the line that gives it. */
  public record Value(Rational number, int line) {}

  /** Zero if it is not listed. */
  public Rational valueOf(String name) {
    Value value = values.get(name);
    return value == null ? Rational.ZERO : value.number;
  }

  /** An error at the line of a variable. */
  public FormatException error(String name, String cause) {
    Value value = values.get(name);
    return source.error(value == null ? 1 : value.line, 1, cause);
  }

  /** The integer that is nearest to a number. */
  public static Rational nearestInteger(Rational number) {
    return number.add(Rational.of(1, 2)).floor();
  }

  /** Gives the values to a model as hints. An integer may be off by noise. */
  public void hint(Contents contents) throws FormatException {
    hint(contents, true);
  }

  /** The same, but a fraction for an integer is left out. */
  public void hintWhatFits(Contents contents) throws FormatException {
    hint(contents, false);
  }

  private void hint(Contents contents, boolean isStrict) throws FormatException {
    for (Map.Entry<String, RealExpr> entry : contents.variables().entrySet()) {
      String name = entry.getKey();
      RealExpr variable = entry.getValue();
      boolean hasValue = values.containsKey(name) || (omitsZeros && !unknown.contains(name));
      if (!hasValue || !ModelAccess.get().isVariable(variable)) {
        continue;
      }
      Rational value = valueOf(name);
      Rational whole = nearestInteger(value);
      boolean isNoise =
          ModelAccess.get().isInteger(variable)
              && whole.subtract(value).abs().compareTo(NOISE) <= 0;
      try {
        contents.model().hint(variable, isNoise ? whole : value);
      } catch (IllegalArgumentException misfit) {
        if (isStrict) {
          throw error(name, String.valueOf(misfit.getMessage()));
        }
      }
    }
  }
}
