package dev.trestle.search.presolve;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Presolve;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gives the rows that always hold to {@link Presolve}, with all that other constraints mention
 * frozen, and takes back what is left.
 */
final class LinearPresolve {
  /** An integer that may be larger than this is searched without a domain of its own. */
  static final long MAX_NARROW = 1L << 44;

  private final Separation separation;
  private final RealBounds bounds;
  private final Mediator integers;
  private final LinearProgram program = new LinearProgram();
  private final BitSet frozen = new BitSet();

  /** The integers that a propagator or the user's search depends on. */
  private final BitSet watched = new BitSet();

  /** The unknown that stands for each variable of the programme. */
  private final List<Unknown> unknowns;

  LinearPresolve(Separation separation, RealBounds bounds) {
    this.separation = separation;
    this.bounds = bounds;
    integers = separation.integers;
    unknowns = new ArrayList<>(integers.unknowns());
  }

  /**
   * Adds the unknowns that go to some definitions, and returns the cost in terms of the others.
   *
   * @param kept integers that must stay
   */
  LinearForm<Unknown> run(
      LinearForm<Unknown> cost,
      Collection<IntVariable> kept,
      Map<Unknown, LinearForm<Unknown>> definitions) {
    addColumns(new HashSet<>(kept));
    List<RealRow> others = new ArrayList<>();
    for (RealRow row : separation.rows) {
      if (row.guard() == null && row.relation() != Relation.LT) {
        program.require(inProgram(row.form()), Range.satisfying(row.relation(), Rational.ZERO));
      } else {
        others.add(row);
        freeze(row.form());
        if (row.guard() != null) {
          watched.set(row.guard().index());
        }
      }
    }
    for (Separation.Application application : separation.applications) {
      List.of(LinearForm.of(application.result()), application.left(), application.right())
          .forEach(this::freeze);
    }
    // The bounds of a maximum come from its operands, and hold only while it stays what it is.
    for (Separation.Maximum maximum : separation.maxima) {
      List.of(LinearForm.of(maximum.result()), maximum.left(), maximum.right())
          .forEach(this::freeze);
    }
    frozen.or(watched);
    program.setObjective(inProgram(cost));
    Presolve presolve = new Presolve(program, frozen, integers.engine().limits());
    separation.consistent = presolve.run();
    if (!separation.consistent) {
      return cost;
    }
    separation.rows.clear();
    separation.rows.addAll(others);
    takeColumns(presolve.definitions(), definitions);
    program.rows().forEach(this::takeRow);
    Statistics statistics = integers.engine().statistics();
    statistics.add(Counter.PRESOLVED_VARIABLES, presolve.definitions().size());
    statistics.note(
        "presolve: "
            + presolve.definitions().size()
            + " of "
            + program.size()
            + " variables removed, "
            + program.rows().size()
            + " linear rows left");
    return inModel(program.objective());
  }

  private void addColumns(Set<IntVariable> kept) {
    IdentityHashMap<IntVariable, Unknown> owners = new IdentityHashMap<>();
    for (Unknown unknown : unknowns) {
      if (RealRow.isReal(unknown)) {
        program.newVariable(bounds.given(unknown), false);
        continue;
      }
      IntVariable x = integers.integer(unknown);
      program.newVariable(RealBounds.range(x), true);
      Unknown twin = owners.put(x, unknown);
      if (twin != null) {
        watched.set(twin.index());
      }
      if (twin != null
          || kept.contains(x)
          || integers.fd().isWatched(x)
          || x.domain().chunks().size() > 1) {
        watched.set(unknown.index());
      }
    }
  }

  private void freeze(LinearForm<Unknown> form) {
    form.addends().forEach(addend -> frozen.set(addend.variable().index()));
  }

  private LinearForm<Variable> inProgram(LinearForm<Unknown> form) {
    return form.rename(unknown -> program.variable(unknown.index()));
  }

  private LinearForm<Unknown> inModel(LinearForm<Variable> form) {
    return form.rename(variable -> unknowns.get(variable.index()));
  }

  private void takeColumns(
      Map<Variable, LinearForm<Variable>> removed, Map<Unknown, LinearForm<Unknown>> definitions) {
    for (int j = 0; j < program.size(); j++) {
      Range range = program.bounds(j);
      LinearForm<Variable> value = removed.get(program.variable(j));
      boolean isWide =
          program.isWhole(j)
              && !watched.get(j)
              && !(range.enclosure().magnitude() < (double) MAX_NARROW);
      Sort sort = value != null || isWide || !program.isWhole(j) ? Sort.REAL : Sort.INT;
      if (j == unknowns.size()) {
        unknowns.add(integers.newUnknown(sort));
      } else if (value == null && unknowns.get(j).sort() != sort) {
        Unknown old = unknowns.set(j, integers.newUnknown(sort));
        definitions.put(old, LinearForm.of(unknowns.get(j)));
        retire(old);
      }
      Unknown unknown = unknowns.get(j);
      if (value != null && !value.isConstant()) {
        retire(unknown);
      } else if (RealRow.isReal(unknown)) {
        bounds.restrict(unknown, range);
      } else {
        narrow(unknown, range);
      }
      if (value == null && isWide) {
        separation.wholeReals.add(unknown);
      }
    }
    removed.forEach(
        (variable, value) -> definitions.put(unknowns.get(variable.index()), inModel(value)));
    separation.consistent = separation.consistent && integers.engine().propagate();
  }

  /** Nothing depends on the variable of an integer that has gone, so no search should touch it. */
  private void retire(Unknown unknown) {
    if (!RealRow.isReal(unknown)) {
      narrow(unknown, Range.point(RealBounds.range(integers.integer(unknown)).simplest()));
    }
  }

  private void narrow(Unknown integer, Range range) {
    Rational low = range.lower();
    Rational high = range.upper();
    separation.consistent &=
        integers
            .integer(integer)
            .restrict(
                new Span(
                    low == null ? Endpoint.INF : Endpoint.of(low),
                    high == null ? Endpoint.SUP : Endpoint.of(high)));
  }

  private void takeRow(Row row) {
    LinearForm<Unknown> sum = inModel(row.sum());
    Rational low = row.range().lower();
    Rational high = row.range().upper();
    if (high != null) {
      separation.require(
          sum.plus(high.negate()), row.range().isPoint() ? Relation.EQ : Relation.LE);
    }
    if (low != null && !row.range().isPoint()) {
      separation.require(sum.plus(low.negate()), Relation.GE);
    }
  }
}
