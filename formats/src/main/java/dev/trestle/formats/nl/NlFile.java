package dev.trestle.formats.nl;

import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What an {@code .nl} file says. Its parts are kept by their indexes, in whatever order. */
public final class NlFile {
  /** The bounds of a variable or a constraint. Those of {@link NlInput#INFINITY} are none. */
  record Range(Rational lower, Rational upper) {
    static final Range ALL = new Range(NlInput.INFINITY.negate(), NlInput.INFINITY);

    boolean hasLower() {
      return lower.compareTo(ALL.lower) > 0;
    }

    boolean hasUpper() {
      return upper.compareTo(ALL.upper) < 0;
    }

    Interval enclosure() {
      return new Interval(
          hasLower() ? Interval.enclosing(lower).low() : Double.NEGATIVE_INFINITY,
          hasUpper() ? Interval.enclosing(upper).high() : Double.POSITIVE_INFINITY);
    }

    /** Whether a bound is infinite on the wrong side. */
    boolean isBeyondAll() {
      return lower.compareTo(ALL.upper) >= 0 || upper.compareTo(ALL.lower) <= 0;
    }

    /** 1 or -1 if it has only that sign or zero, and otherwise 0. */
    int sign() {
      return lower.signum() >= 0 ? 1 : upper.signum() <= 0 ? -1 : 0;
    }
  }

  /** A linear part and a non-linear one: a constraint, an objective or a defined variable. */
  static final class Body {
    final List<Integer> variables = new ArrayList<>();
    final List<Rational> factors = new ArrayList<>();
    boolean hasLinearPart;
    @Nullable NlExpression nonlinear;

    /** For an objective. */
    boolean maximize;
  }

  final Source source;
  final NlHeader header;
  final List<String> warnings = new ArrayList<>();
  final List<Range> bounds = new ArrayList<>();
  final List<Range> ranges = new ArrayList<>();
  final Map<Integer, Body> constraints = new HashMap<>();
  final Map<Integer, Body> objectives = new HashMap<>();
  final Map<Integer, NlExpression> logicalConstraints = new HashMap<>();

  /** In the file's order, in which each uses only those before it. */
  final Map<Integer, Body> definedVariables = new LinkedHashMap<>();

  /** The variable that a constraint complements. */
  final Map<Integer, Integer> complements = new HashMap<>();

  final Map<Integer, Rational> initialValues = new TreeMap<>();

  /** The suffix sosno: a variable's ordered set, which is of type 2 if its number is negative. */
  final Map<Integer, Rational> setNumbers = new TreeMap<>();

  /** The suffix ref: a variable's weight in its set. */
  final Map<Integer, Rational> setWeights = new HashMap<>();

  /** The suffixes of objectives, such as objpriority, by their names. */
  final Map<String, Map<Integer, Rational>> objectiveSuffixes = new HashMap<>();

  NlFile(Source source, NlHeader header) {
    this.source = source;
    this.header = header;
  }

  /** Takes the integers for reals. */
  public void relax() {
    header.integers().clear();
  }
}
