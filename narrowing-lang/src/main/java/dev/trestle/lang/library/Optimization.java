package dev.trestle.lang.library;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.verdict.FiniteEncoding;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Posted;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import dev.trestle.search.GoalSearch;
import dev.trestle.search.nonlinear.ExactRoots;
import dev.trestle.search.task.Optimum;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One call of {@code minimize}, {@code maximize}, {@code infimum} or {@code supremum}. */
final class Optimization {
  /** So many variables are tried for other optimal values. */
  private static final int MAX_PROBED = 6;

  private final Invocation call;
  private final Mediator mediator;
  private final boolean maximize;
  private final TermNode objective;
  private final List<Unknown> related;
  private final Map<Unknown, Witness.Value> best = new LinkedHashMap<>();

  /** False if the score of the best solution is a limit that solutions only approach. */
  private boolean attained = true;

  Optimization(Invocation call, boolean maximize) {
    call.effect();
    this.call = call;
    this.mediator = call.mediator();
    this.maximize = maximize;
    this.objective = call.number(0, Sort.REAL);
    List<TermNode> formulas = mediator.log().stream().map(Posted::formula).toList();
    this.related =
        List.copyOf(
            Graphs.reachable(
                Graphs.unknowns(objective),
                formulas,
                unknown -> mediator.peek(unknown) == unknown));
  }

  private Explorer explorer(SharedIncumbent incumbent) {
    if (!new FiniteEncoding(call.machine()).postNecessary()) {
      return Subtrees.none(mediator.fd());
    }
    return new GoalSearch(mediator, incumbent).optimum(objective, related);
  }

  private void keep(FoundSolution found) {
    Score score = found.score();
    attained = score == null || score.attained();
    for (int i = 0; i < related.size(); i++) {
      best.put(related.get(i), found.values().get(i));
    }
  }

  private Optimum search() {
    SharedIncumbent incumbent =
        new SharedIncumbent(Aim.BEST, maximize, mediator.engine().statistics(), this::keep);
    Machine machine = call.machine();
    Optimum optimum =
        Optimum.seek(
            incumbent,
            () ->
                machine
                    .context()
                    .delegate()
                    .optimize(machine, mediator::integers, incumbent, this::explorer));
    if (optimum.bound() != null) {
      mediator.engine().statistics().reportBound(optimum.bound());
    }
    if (optimum.kind() == Optimum.Kind.INTERRUPTED && optimum.value() != null) {
      mediator.engine().limits().allowGrace();
      return optimum;
    }
    mediator.engine().limits().check();
    call.require(optimum.kind() != Optimum.Kind.INFEASIBLE);
    if (optimum.kind() == Optimum.Kind.UNBOUNDED) {
      throw call.refusal("has no result: the objective is unbounded");
    }
    if (optimum.value() == null || optimum.bound() == null) {
      throw call.refusal(
          optimum.value() == null
              ? "could not bound the objective: it found no solution,"
                  + " and could not show that there is none"
              : "could not bound the objective: it may be unbounded"
                  + (related.stream().allMatch(this::isBounded)
                      ? " near a point where it is undefined"
                      : ", so try giving the variables bounds"));
    }
    return optimum;
  }

  private boolean isBounded(Unknown unknown) {
    return unknown.sort() == Sort.INT
        ? mediator.integer(unknown).span().isFinite()
        : mediator.real(unknown).interval().isFinite();
  }

  TermNode bound() {
    if (!new FiniteEncoding(call.machine()).isExact()) {
      call.machine().context().doubt("the bound ignores disequalities over a type of unknown size");
    }
    return valueOf(search());
  }

  TermNode attain() {
    TermNode value = moveToOptimum();
    ReportedValues.record(call.machine());
    return value;
  }

  private TermNode moveToOptimum() {
    Optimum optimum = search();
    TermNode value = valueOf(optimum);
    if (optimum.kind() == Optimum.Kind.NOT_ATTAINED) {
      throw call.refusal(
          "has no result: the "
              + (maximize ? "supremum " : "infimum ")
              + (value instanceof Enclosed limit
                  ? dev.trestle.lang.answer.NumberPrinter.approximate(limit.estimate())
                  : value)
              + " is not attained");
    }
    if (optimum.kind() == Optimum.Kind.INTERRUPTED && !mediator.reals().pending().isEmpty()) {
      // There is no time to ask whether other points are as good.
      settle(unknown -> true);
      return value;
    }
    boolean exact =
        value instanceof Numeral && best.values().stream().allMatch(Witness.Value::isExact);
    settle(unknown -> unknown.sort() == Sort.INT);
    call.require(
        !exact || mediator.post(Formulas.compare(Sort.REAL, objective, Relation.EQ, value)));
    if (!exact || !mediator.reals().pending().isEmpty()) {
      // Other optimal points stay open if they are known to exist. A lone tangency could not be
      // proved again.
      boolean open = exact && hasOtherOptimum();
      settle(
          unknown ->
              unknown.sort() == Sort.REAL
                  && (!open || mediator.real(unknown).interval().isTight()));
    }
    return value;
  }

  private boolean hasOtherOptimum() {
    List<Unknown> reals =
        related.stream()
            .filter(unknown -> unknown.sort() == Sort.REAL && mediator.peek(unknown) == unknown)
            .toList();
    List<TermNode> points = new ExactRoots(mediator, reals).isolate();
    return points != null
        ? points.size() > 1
        : reals.stream()
            .limit(MAX_PROBED)
            .anyMatch(
                unknown -> hasSolution(unknown, Relation.LT) || hasSolution(unknown, Relation.GT));
  }

  /** Whether a solution is found on one side of the best. */
  private boolean hasSolution(Unknown unknown, Relation side) {
    TermNode elsewhere =
        Formulas.compare(
            Sort.REAL, unknown, side, Numeral.of(requireNonNull(best.get(unknown)).low()));
    return mediator
        .engine()
        .tentatively(
            () -> mediator.post(elsewhere) && WitnessSearch.probe(mediator.reals()).isProved());
  }

  private void settle(Predicate<Unknown> which) {
    best.forEach(
        (unknown, known) ->
            call.require(!which.test(unknown) || mediator.post(holding(unknown, known))));
  }

  /** Holds an unknown at its value in the best solution, or just around an enclosure of it. */
  private static TermNode holding(Unknown unknown, Witness.Value value) {
    if (value.isExact()) {
      return Formulas.compare(unknown.sort(), unknown, Relation.EQ, Numeral.of(value.low()));
    }
    return Formulas.within(unknown, value.enclosure().widened(1 << 4));
  }

  private TermNode valueOf(Optimum optimum) {
    Witness.Value value = requireNonNull(optimum.value());
    if (!attained && optimum.kind() != Optimum.Kind.NOT_ATTAINED) {
      value = valueAtBest(value);
    }
    if (optimum.kind() == Optimum.Kind.INTERRUPTED) {
      call.machine().context().doubt(Searches.BEST_SO_FAR + gap(value, optimum.bound()));
      return Exprs.constant(value);
    }
    Rational bound = requireNonNull(optimum.bound());
    if (value.isExact() && value.low().equals(bound)) {
      return Numeral.of(bound);
    }
    Interval range =
        Interval.enclosing(bound).hull(Interval.enclosing(maximize ? value.low() : value.high()));
    if (optimum.kind() != Optimum.Kind.OPEN) {
      return Exprs.enclosed(range);
    }
    // It prints as the value of its point, but only the whole range may refute what follows.
    call.machine()
        .context()
        .doubt("this is the best solution found, and it may not be optimal" + gap(value, bound));
    return Exprs.estimated(range, value.enclosure());
  }

  /** The objective at the best solution, which differs from its score if that is only a limit. */
  private Witness.Value valueAtBest(Witness.Value limit) {
    TermNode value =
        Evaluation.enclosing(unknown -> requireNonNull(best.get(unknown)))
            .of(mediator.simplify(objective));
    if (value instanceof Numeral exact) {
      return Witness.Value.exactly(exact.value());
    }
    Interval range = Expr.enclosure(value);
    return range != null && range.isFinite() ? Witness.Value.within(range) : limit;
  }

  private static String gap(Witness.Value value, @Nullable Rational bound) {
    return bound == null
        ? ""
        : Searches.boundAndGap(
            String.format(Locale.ROOT, "%.7g", bound.doubleValue()),
            Optimum.gap(value.middle(), bound));
  }
}
