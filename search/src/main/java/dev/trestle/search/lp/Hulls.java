package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Inequality.literalOf;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.History;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import dev.trestle.search.presolve.MixedModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Disjunctive (convex hull) rows for what depends on the value of a variable with a small domain.
 * Each value is probed for the guarded rows and the bounds that it implies.
 *
 * <p>If those concern few columns, each column gets a copy for each value, which gives the convex
 * hull of the cases (Balas, 1985). Otherwise each column is only bounded by the weighted sum of its
 * bounds in the cases.
 */
final class Hulls {
  /** Variables with more values are not probed. */
  private static final int MAX_CASES = 32;

  /** With more columns than this, the copies would make the LP too large. */
  private static final int MAX_COPIED = 4;

  /** The budget for probing all the variables. */
  private static final long PROBING_WORK = 2_000_000;

  /** What holds while a literal does: rows, and the enclosures of the columns that it narrows. */
  record Case(int literal, List<RealConstraints.Half> rows, Map<Variable, Range> bounds) {}

  /** Takes {@code form relation 0}, and whether it belongs in the LP from the start. */
  @FunctionalInterface
  interface Sink {
    void add(LinearForm<Variable> form, Relation relation, boolean isEssential);
  }

  private final Presolved presolved;
  private final RealConstraints reals;
  private final EventLog log;
  private final Map<Integer, List<RealConstraints.Half>> byGuard = new HashMap<>();
  private final List<List<Case>> disjunctions = new ArrayList<>();

  /** Probes from the root, which may fix more there, or refute the problem. */
  Hulls(Presolved presolved, RealConstraints reals) {
    this.presolved = presolved;
    this.reals = reals;
    log = presolved.learner().log();
    reals
        .halves()
        .forEach(
            half -> byGuard.computeIfAbsent(half.guard(), unused -> new ArrayList<>()).add(half));
    byGuard.remove(Literals.TRUE);
    long end = log.work() + PROBING_WORK;
    for (IntVariable x :
        byGuard.isEmpty() ? List.<IntVariable>of() : log.store().variables().snapshot()) {
      History history = x.history();
      if (history != null
          && history.hasValueLiterals()
          && !x.isFixed()
          && x.size() <= MAX_CASES
          && log.work() < end) {
        probe(x);
      }
    }
  }

  private void probe(IntVariable x) {
    Learner learner = presolved.learner();
    List<Case> cases = new ArrayList<>();
    for (long value = x.min(); value <= x.max() && !learner.isRefuted(); value = x.next(value)) {
      int literal = log.literals().equal(x, value);
      int start = log.size();
      if (log.literals().isOpen(literal) && learner.probe(literal)) {
        cases.add(read(literal, start));
      }
      learner.restart();
      // A value that fails may leave another as the only one, which was then not probed.
      if (x.isFixed()) {
        return;
      }
    }
    if (cases.stream().anyMatch(each -> !each.rows.isEmpty())) {
      disjunctions.add(cases);
    }
  }

  private Case read(int literal, int start) {
    Case found = new Case(literal, new ArrayList<>(), new LinkedHashMap<>());
    log.allTermsSince(
        start,
        term -> {
          if (Inequality.isLiteral(term)) {
            found.rows.addAll(byGuard.getOrDefault(literalOf(term), List.of()));
          }
          return true;
        });
    found.rows.forEach(
        row ->
            row.form()
                .variables()
                .forEach(column -> found.bounds.computeIfAbsent(column, reals::presentRange)));
    return found;
  }

  void addRows(Columns columns, IntFunction<LinearForm<Variable>> ofLiteral, Sink sink) {
    for (List<Case> all : disjunctions) {
      List<Case> cases =
          all.stream().filter(each -> !log.literals().isFalse(each.literal)).toList();
      List<LinearForm<Variable>> weights =
          cases.stream().map(each -> ofLiteral.apply(each.literal)).toList();
      List<Variable> scope =
          cases.stream().flatMap(each -> each.bounds.keySet().stream()).distinct().toList();
      if (cases.size() < 2
          || scope.stream().anyMatch(column -> !columns.atRoot(column.index()).isFinite())) {
        continue;
      }
      if (scope.size() <= MAX_COPIED) {
        addHull(cases, weights, scope, columns, sink);
      } else {
        scope.forEach(column -> addWeightedBounds(cases, weights, column, columns, sink));
      }
    }
  }

  private static Range range(Case each, Variable column, Columns columns) {
    return MixedModel.shortAround(columns.atRoot(column.index()))
        .intersect(each.bounds.getOrDefault(column, Range.ALL));
  }

  private static void addWeightedBounds(
      List<Case> cases,
      List<LinearForm<Variable>> weights,
      Variable column,
      Columns columns,
      Sink sink) {
    for (int side = -1; side <= 1; side += 2) {
      LinearForm.Builder<Variable> excess =
          new LinearForm.Builder<Variable>().add(column, Rational.ONE);
      for (int k = 0; k < cases.size(); k++) {
        excess.add(
            weights.get(k),
            requireNonNull(range(cases.get(k), column, columns).end(side)).negate());
      }
      sink.add(excess.build().times(Rational.of(side)), Relation.LE, false);
    }
  }

  /**
   * Adds the extended formulation. A copy equals its column in its own case, and zero in the
   * others.
   */
  private static void addHull(
      List<Case> cases,
      List<LinearForm<Variable>> weights,
      List<Variable> scope,
      Columns columns,
      Sink sink) {
    Map<Variable, LinearForm<Variable>> rests = new LinkedHashMap<>();
    scope.forEach(column -> rests.put(column, LinearForm.of(column)));
    for (int k = 0; k < cases.size(); k++) {
      LinearForm<Variable> weight = weights.get(k);
      Map<Variable, LinearForm<Variable>> copies = new HashMap<>();
      for (Variable column : scope) {
        Range range = range(cases.get(k), column, columns);
        Rational low = requireNonNull(range.lower());
        Rational width = requireNonNull(range.upper()).subtract(low);
        // It is counted from its lower bound, which then needs no row.
        LinearForm<Variable> rise =
            width.signum() <= 0
                ? LinearForm.constant(Rational.ZERO)
                : LinearForm.of(
                    columns.addReal(
                        new Range(Rational.ZERO, width),
                        new Range(Rational.ZERO, width).enclosure()));
        if (!rise.isConstant()) {
          sink.add(rise.minus(weight.times(width)), Relation.LE, true);
        }
        copies.put(column, rise.plus(weight, low));
        rests.merge(column, rise.plus(weight, low), LinearForm::minus);
      }
      for (RealConstraints.Half row : cases.get(k).rows) {
        sink.add(
            row.form()
                .withConstant(Rational.ZERO)
                .substitute(copies::get)
                .plus(weight, row.form().constant()),
            Relation.LE,
            true);
      }
    }
    rests.values().forEach(rest -> sink.add(rest, Relation.EQ, true));
  }
}
