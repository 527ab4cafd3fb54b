package dev.trestle.real.lattice;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.TrailedList;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.simplex.Simplex;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows in an exact simplex, over variables of which some are meant to be whole. */
final class Polyhedron {
  final List<RealVariable> integers = new ArrayList<>();
  final List<RealVariable> reals = new ArrayList<>();
  final TrailedList<Condition.Row> rows;
  final LatticeBudget budget;
  private final Engine engine;
  private final RealStore store;

  Polyhedron(Engine engine) {
    this.engine = engine;
    store = new RealStore(engine, false);
    rows = new TrailedList<>(engine.trail());
    budget = new LatticeBudget(engine.limits());
  }

  RealVariable newVariable(boolean isWhole) {
    RealVariable variable = store.newVariable();
    (isWhole ? integers : reals).add(variable);
    return variable;
  }

  /** Makes a node of the search, which has some more rows. It is empty if they have no point. */
  <T> Optional<T> with(List<Condition.Row> more, Supplier<Optional<T>> search) {
    return engine.tentatively(
        () -> {
          more.forEach(rows::add);
          chargeSolve();
          boolean isFeasible =
              more.stream().allMatch(row -> store.assume(row.form(), row.relation()))
                  && store.checkLinear();
          engine.statistics().countNodes(1, isFeasible ? 0 : 1);
          return isFeasible ? search.get() : Optional.<T>empty();
        });
  }

  static Condition.Row equation(LinearForm<RealVariable> form, Rational value) {
    return new Condition.Row(form.plus(value.negate()), Relation.EQ);
  }

  /** Null if there is none. The point moves to where the form is least. */
  @Nullable Rational infimum(LinearForm<RealVariable> form) {
    chargeSolve();
    return store.infimum(form);
  }

  @Nullable Rational supremum(LinearForm<RealVariable> form) {
    chargeSolve();
    return store.supremum(form);
  }

  private void chargeSolve() {
    budget.spend(10 + (long) rows.size() * (integers.size() + reals.size()));
  }

  /** A point, by the indices of the variables. It keeps strict rows strictly. */
  List<Rational> point() {
    return Simplex.point(store.variables().snapshot());
  }
}
