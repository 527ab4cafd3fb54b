package dev.trestle.mediator.answer;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.simplex.Column;
import dev.trestle.real.simplex.Simplex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Projects a satisfiable linear system over the reals onto some of its unknowns: by Gauss for
 * equations and by Fourier-Motzkin for inequalities. An unknown stays if removing it would lose
 * information or lengthen the system much.
 */
final class Elimination {
  /** Larger systems are shown as they were posted. */
  private static final int MAX_CONSTRAINTS = 3000;

  /** Each test of redundancy solves a linear programme, so only short systems get them. */
  private static final int MAX_TESTED = 120;

  private static final int MAX_GROWTH = 16;

  private final Set<Unknown> kept;
  private final RealStore scratch;
  private final Map<Unknown, RealVariable> variables = new HashMap<>();
  private final List<Fact.Linear<Unknown>> solved = new ArrayList<>();
  private final List<Fact.Linear<Unknown>> rest;

  Elimination(List<Fact.Linear<Unknown>> system, Set<Unknown> kept, Limits limits) {
    this.kept = kept;
    this.rest = new ArrayList<>(system);
    this.scratch = new RealStore(new Engine(limits), false);
    system.forEach(
        fact ->
            fact.variables()
                .forEach(
                    unknown ->
                        variables.computeIfAbsent(unknown, unused -> scratch.newVariable())));
  }

  List<Fact.Linear<Unknown>> run() {
    if (rest.size() > MAX_CONSTRAINTS) {
      return rest;
    }
    scratch.engine().tentatively(this::exposeEqualities);
    for (Fact.Linear<Unknown> equation = takeEquation();
        equation != null;
        equation = takeEquation()) {
      solve(equation.form());
    }
    do {
      dropRedundant();
    } while (eliminateOne());
    solved.addAll(rest);
    return solved;
  }

  private LinearForm<RealVariable> inScratch(LinearForm<Unknown> form) {
    return form.substitute(unknown -> LinearForm.of(requireNonNull(variables.get(unknown))));
  }

  private boolean holdTogether(List<Fact.Linear<Unknown>> system) {
    return system.stream().allMatch(fact -> scratch.assume(inScratch(fact.form()), fact.relation()))
        && scratch.engine().propagate();
  }

  private boolean exposeEqualities() {
    if (!holdTogether(rest)) {
      return false;
    }
    rest.replaceAll(
        fact -> {
          LinearForm<Column> value = Simplex.parametric(inScratch(fact.form()));
          return value.isConstant() && value.constant().signum() == 0
              ? new Fact.Linear<>(fact.form(), Relation.EQ)
              : fact;
        });
    return true;
  }

  private Fact.@Nullable Linear<Unknown> takeEquation() {
    rest.removeIf(fact -> fact.form().isConstant());
    for (int i = 0; i < rest.size(); i++) {
      if (rest.get(i).relation() == Relation.EQ) {
        return rest.remove(i);
      }
    }
    return null;
  }

  private void solve(LinearForm<Unknown> equation) {
    Unknown pivot =
        equation.variables().stream()
            .filter(unknown -> !kept.contains(unknown))
            .findFirst()
            .orElse(equation.variable(equation.size() - 1));
    LinearForm<Unknown> unit = equation.times(Rational.ONE.divide(equation.coefficientOf(pivot)));
    UnaryOperator<Fact.Linear<Unknown>> substitute =
        fact -> {
          Rational factor = fact.form().coefficientOf(pivot);
          return factor.signum() == 0
              ? fact
              : new Fact.Linear<>(fact.form().plus(unit, factor.negate()), fact.relation());
        };
    rest.replaceAll(substitute);
    solved.replaceAll(substitute);
    if (kept.contains(pivot)) {
      solved.add(new Fact.Linear<>(unit, Relation.EQ));
    }
  }

  private void dropRedundant() {
    for (int i = rest.size() <= MAX_TESTED ? rest.size() - 1 : -1; i >= 0; i--) {
      List<Fact.Linear<Unknown>> opposed = new ArrayList<>(rest);
      opposed.set(i, new Fact.Linear<>(rest.get(i).form(), rest.get(i).relation().negated()));
      if (!scratch.engine().tentatively(() -> holdTogether(opposed))) {
        rest.remove(i);
      }
    }
  }

  private boolean eliminateOne() {
    for (Fact.Linear<Unknown> fact :
        rest.size() <= MAX_TESTED ? List.copyOf(rest) : List.<Fact.Linear<Unknown>>of()) {
      for (Unknown unknown : fact.variables()) {
        if (!kept.contains(unknown) && eliminate(unknown)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean eliminate(Unknown unknown) {
    List<Fact.Linear<Unknown>> below = new ArrayList<>();
    List<Fact.Linear<Unknown>> above = new ArrayList<>();
    List<Fact.Linear<Unknown>> result = new ArrayList<>();
    boolean hasHoles = false;
    for (Fact.Linear<Unknown> fact : rest) {
      Rational factor = fact.form().coefficientOf(unknown);
      if (factor.signum() == 0) {
        result.add(fact);
      } else if (fact.relation() == Relation.NE) {
        hasHoles = true;
      } else {
        Relation relation = fact.relation().scaledBy(factor.signum());
        (relation.holds(1) ? below : above)
            .add(new Fact.Linear<>(fact.form().times(Rational.ONE.divide(factor)), relation));
      }
    }
    // Finitely many disequalities can exclude all values only of an unknown that is bounded on both
    // sides.
    int pairs = below.size() * above.size();
    if ((hasHoles && pairs > 0) || pairs > below.size() + above.size() + MAX_GROWTH) {
      return false;
    }
    for (Fact.Linear<Unknown> low : below) {
      for (Fact.Linear<Unknown> high : above) {
        result.add(
            new Fact.Linear<>(
                low.form().minus(high.form()),
                low.relation().isStrict() || high.relation().isStrict()
                    ? Relation.GT
                    : Relation.GE));
      }
    }
    rest.clear();
    result.stream().filter(fact -> !fact.form().isConstant()).forEach(rest::add);
    return true;
  }
}
