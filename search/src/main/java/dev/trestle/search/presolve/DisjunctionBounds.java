package dev.trestle.search.presolve;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.LinearTerms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives each sum that every side of a disjunction bounds the hull of those bounds. So {@code x = 0
 * or x >= 60} gives {@code x >= 0}, without which the LP would take x for free.
 *
 * <p>A side may be a 0/1 variable, which stands for the bounds that other formulas tie to it. The
 * two values of such a variable are a disjunction too.
 */
final class DisjunctionBounds {
  /** Deeper connectives are taken to bound nothing. */
  private static final int MAX_DEPTH = 4;

  /** That a 0/1 unknown has a value. */
  private record Literal(Unknown bit, boolean isOne) {
    Literal negated() {
      return new Literal(bit, !isOne);
    }
  }

  /** The ranges of some sums, each with coprime coefficients of which the first is positive. */
  private record Box(Map<LinearForm<Unknown>, Range> ranges) {
    static final Box ALL = new Box(Map.of());

    static Box of(LinearForm<Unknown> form, Range range) {
      if (form.isConstant()) {
        return ALL;
      }
      LinearForm<Unknown> sum = form.withConstant(Rational.ZERO).primitive();
      sum = sum.coefficient(0).signum() > 0 ? sum : sum.negate();
      Rational scale = sum.coefficient(0).divide(form.coefficient(0));
      return new Box(Map.of(sum, range.plus(form.constant().negate()).times(scale)));
    }

    static Box meet(List<Box> boxes) {
      Map<LinearForm<Unknown>, Range> common = new LinkedHashMap<>();
      boxes.forEach(
          box -> box.ranges.forEach((sum, range) -> common.merge(sum, range, Range::intersect)));
      return new Box(common);
    }

    Box hull(Box other) {
      Map<LinearForm<Unknown>, Range> both = new LinkedHashMap<>();
      ranges.forEach(
          (sum, range) -> {
            Range hull = range.hull(other.ranges.getOrDefault(sum, Range.ALL));
            if (!hull.equals(Range.ALL)) {
              both.put(sum, hull);
            }
          });
      return new Box(both);
    }
  }

  private final Separation separation;

  /** The formulas that hold where a literal does. */
  private final Map<Literal, List<TermNode>> consequences = new LinkedHashMap<>();

  /** What each literal gives, through its consequences alone. */
  private final Map<Literal, Box> implied = new HashMap<>();

  private final IdentityHashMap<TermNode, Box> known = new IdentityHashMap<>();

  private DisjunctionBounds(Separation separation) {
    this.separation = separation;
  }

  /** Adds the rows that follow from formulas that hold. The domains must have been posted. */
  static void add(List<TermNode> formulas, Separation separation) {
    new DisjunctionBounds(separation).run(formulas);
  }

  private void run(List<TermNode> formulas) {
    List<List<TermNode>> disjunctions = new ArrayList<>();
    for (TermNode formula : formulas) {
      List<TermNode> sides = Formulas.split(formula, Connective.Kind.OR);
      if (sides.size() > 1) {
        disjunctions.add(sides);
      }
      if (sides.size() == 2) {
        tie(sides.get(0), false, sides.get(1));
        tie(sides.get(1), false, sides.get(0));
      } else if (formula instanceof Connective iff && iff.kind() == Connective.Kind.IFF) {
        for (int k = 0; k < 2; k++) {
          tie(iff.operand(k), true, iff.operand(1 - k));
          tie(iff.operand(k), false, Formulas.not(iff.operand(1 - k)));
        }
      }
    }
    Map<Literal, Box> direct = new HashMap<>();
    consequences.forEach((literal, parts) -> direct.put(literal, meet(parts, 0)));
    implied.putAll(direct);
    known.clear();
    for (Literal literal : consequences.keySet()) {
      if (literal.isOne) {
        require(given(literal).hull(given(literal.negated())));
      }
    }
    disjunctions.forEach(sides -> require(hull(sides, side -> box(side, 0))));
  }

  /** Takes note of what holds where a formula has a truth value, if that is a literal. */
  private void tie(TermNode premise, boolean truth, TermNode consequence) {
    Literal literal = literal(premise);
    if (literal != null) {
      consequences
          .computeIfAbsent(truth ? literal : literal.negated(), unused -> new ArrayList<>())
          .add(consequence);
    }
  }

  private @Nullable Literal literal(TermNode formula) {
    if (formula instanceof Connective not && not.kind() == Connective.Kind.NOT) {
      Literal inner = literal(not.operand(0));
      return inner == null ? null : inner.negated();
    }
    if (formula instanceof Flag flag) {
      return new Literal(flag.bit(), true);
    }
    Unknown bit = comparedUnknown(formula);
    if (bit == null
        || RealRow.isReal(bit)
        || !IntegerSet.range(0, 1).equals(separation.integers.integer(bit).domain())) {
      return null;
    }
    boolean atOne = holdsAt(formula, 1);
    return atOne == holdsAt(formula, 0) ? null : new Literal(bit, atOne);
  }

  /** The unknown that a formula compares with a number, if it is no more than that. */
  private static @Nullable Unknown comparedUnknown(TermNode formula) {
    return formula instanceof Comparison comparison
            && comparison.operand(1) instanceof Numeral
            && LinearTerms.unconverted(comparison.operand(0)) instanceof Unknown unknown
        ? unknown
        : null;
  }

  private static boolean holdsAt(TermNode comparison, long value) {
    return new Evaluation(unknown -> Numeral.of(value)).of(comparison) == Compound.TRUE;
  }

  private Box given(Literal literal) {
    return implied.getOrDefault(literal, Box.ALL);
  }

  /** Holds every solution of a formula. */
  private Box box(TermNode formula, int depth) {
    separation.integers.engine().limits().check();
    if (depth > MAX_DEPTH || !(formula instanceof Node)) {
      return Box.ALL;
    }
    Box box = known.get(formula);
    if (box == null) {
      box = read(formula, depth);
      known.put(formula, box);
    }
    return box;
  }

  private Box read(TermNode formula, int depth) {
    Literal literal = literal(formula);
    if (literal != null) {
      return given(literal);
    }
    List<TermNode> parts = LinearParts.parts(formula);
    if (parts.size() > 1) {
      return meet(parts, depth + 1);
    }
    List<TermNode> sides = Formulas.split(formula, Connective.Kind.OR);
    if (sides.size() > 1) {
      return hull(sides, side -> box(side, depth + 1));
    }
    if (formula instanceof Member member && member.operand(0) instanceof Unknown unknown) {
      return Box.of(
          LinearForm.of(unknown),
          new Range(end(member.set().hull().low()), end(member.set().hull().high())));
    }
    RealRow row = LinearParts.row(formula);
    return row == null
        ? Box.ALL
        : Box.of(row.form(), Range.satisfying(row.relation(), Rational.ZERO));
  }

  private static @Nullable Rational end(Endpoint point) {
    return point.isFinite() ? point.toRational() : null;
  }

  private Box meet(List<TermNode> parts, int depth) {
    return Box.meet(parts.stream().map(part -> box(part, depth)).toList());
  }

  private static Box hull(List<TermNode> sides, Function<TermNode, Box> boxOf) {
    Box hull = boxOf.apply(sides.get(0));
    for (int k = 1; k < sides.size() && !hull.ranges.isEmpty(); k++) {
      hull = hull.hull(boxOf.apply(sides.get(k)));
    }
    return hull;
  }

  private void require(Box box) {
    box.ranges.forEach(
        (sum, range) -> {
          for (int side = -1; side <= 1; side += 2) {
            Rational end = range.end(side);
            if (end != null) {
              separation.require(sum.plus(end.negate()), Relation.LE.scaledBy(side));
            }
          }
        });
  }
}
