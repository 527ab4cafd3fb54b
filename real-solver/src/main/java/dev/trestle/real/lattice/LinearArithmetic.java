package dev.trestle.real.lattice;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Rounding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a linear cost under {@link Condition}s on integers and reals.
 *
 * <p>It splits the disjunctions that a point violates, and leaves the integers to {@link
 * LenstraSearch}. A solution is made the best that has its integers and its cases, and then a
 * better one is asked for. That ends: there are finitely many choices of cases, and unless one is
 * unbounded, the costs that it can give are bounded below and share a denominator.
 */
public final class LinearArithmetic {
  /** The least cost so far, and whether some solution has it and does not just come near. */
  public record Best(Rational cost, boolean attained) {}

  /** Keeps the best solution, which another search may improve too. */
  public interface Incumbent {
    @Nullable Best best();

    /**
     * Takes a solution, by the indices of the variables.
     *
     * @param best what it gives, or null if there are ever better solutions
     */
    void accept(List<Rational> point, @Nullable Best best);

    /** Takes note that no solution costs less. */
    void raiseBound(Rational least);
  }

  private static final Rational HALF = Rational.of(1, 2);

  private final Polyhedron region;
  private final Set<RealVariable> whole = new HashSet<>();
  private final List<Condition> conditions = new ArrayList<>();
  private LinearForm<RealVariable> cost = LinearForm.constant(Rational.ZERO);

  /** No solution costs less. */
  private @Nullable Rational bound;

  /** The engine lends its limits, and counts the work. */
  public LinearArithmetic(Engine owner) {
    region = new Polyhedron(new Engine(owner));
  }

  public RealVariable newVariable(boolean isWhole) {
    RealVariable variable = region.newVariable(isWhole);
    if (isWhole) {
      whole.add(variable);
    }
    return variable;
  }

  /** The condition {@code form relation 0}. On integers alone it is rounded inward. */
  public Condition compare(LinearForm<RealVariable> form, Relation relation) {
    if (relation == Relation.NE) {
      return new Condition.Any(List.of(compare(form, Relation.LT), compare(form, Relation.GT)));
    }
    return relation.holds(1) ? row(form.negate(), relation.mirrored()) : row(form, relation);
  }

  private Condition.Row row(LinearForm<RealVariable> form, Relation relation) {
    LinearForm<RealVariable> scaled = form.primitive();
    if (relation == Relation.EQ || !whole.containsAll(form.variables())) {
      return new Condition.Row(scaled, relation);
    }
    Rational constant = scaled.constant();
    return new Condition.Row(
        scaled.withConstant(
            relation == Relation.LT ? constant.floor().add(Rational.ONE) : constant.ceiling()),
        Relation.LE);
  }

  public void require(Condition condition) {
    conditions.add(condition);
  }

  public void setCost(LinearForm<RealVariable> form) {
    cost = form;
  }

  /**
   * Returns true once nothing can beat the incumbent or it is unbounded, and false if the work ran
   * out first. Another call goes on from the incumbent and the bound.
   */
  public boolean minimize(Incumbent incumbent, long work) {
    region.budget.set(work);
    try {
      descend(incumbent);
      return true;
    } catch (LatticeBudget.Spent spent) {
      return false;
    }
  }

  private void descend(Incumbent incumbent) {
    if (bound == null) {
      List<Condition.Row> rows = new ArrayList<>();
      conditions.forEach(condition -> split(condition, rows, new ArrayList<>()));
      bound = infimum(rows).orElse(null);
    }
    // The part of the gap that the next solution may leave, or 1 if any gain will do.
    Rational part = Rational.ONE;
    while (true) {
      Best best = incumbent.best();
      if (bound != null) {
        incumbent.raiseBound(best == null || bound.compareTo(best.cost) < 0 ? bound : best.cost);
      }
      Rational target = best == null || part.equals(Rational.ONE) ? null : target(best.cost, part);
      List<Condition> wanted = new ArrayList<>(conditions);
      if (best != null) {
        wanted.add(
            row(
                cost.plus((target == null ? best.cost : target).negate()),
                target == null && best.attained ? Relation.LT : Relation.LE));
      }
      Optional<List<Rational>> found = find(new Condition.All(wanted), List.of());
      if (found.isPresent()) {
        if (!improve(found.get(), incumbent)) {
          return;
        }
        part = best == null ? part : target == null ? HALF : part.multiply(part);
      } else if (target == null) {
        return;
      } else {
        bound = target;
        part = Rational.ONE;
      }
    }
  }

  /** A short number about so far from the bound toward a cost. Null if they have met. */
  private @Nullable Rational target(Rational reached, Rational part) {
    if (bound == null) {
      return reached.subtract(Rational.ONE.divide(part)).floor();
    }
    Rational room = reached.subtract(bound).multiply(part);
    return room.signum() <= 0
        ? null
        : Rounding.simplestBetween(bound.add(room.multiply(HALF)), bound.add(room));
  }

  /** A solution of the present rows, some disjunctions and one more condition. */
  private Optional<List<Rational>> find(Condition added, List<Condition.Any> pending) {
    List<Condition.Row> rows = new ArrayList<>();
    List<Condition.Any> open = new ArrayList<>(pending);
    split(added, rows, open);
    return region.with(
        rows,
        () -> {
          region.infimum(cost);
          Optional<Condition.Any> violated = violated(open, region.point());
          if (violated.isPresent()) {
            return branch(violated.get(), open);
          }
          return new LenstraSearch(region)
              .find()
              .flatMap(
                  point ->
                      violated(open, point)
                          .map(cases -> branch(cases, open))
                          .orElse(Optional.of(point)));
        });
  }

  private static void split(
      Condition condition, List<Condition.Row> rows, List<Condition.Any> open) {
    if (condition instanceof Condition.Row row) {
      rows.add(row);
    } else if (condition instanceof Condition.Any any) {
      open.add(any);
    } else {
      ((Condition.All) condition).parts().forEach(part -> split(part, rows, open));
    }
  }

  private Optional<Condition.Any> violated(List<Condition.Any> open, List<Rational> point) {
    region.budget.spend(10L * open.size());
    return open.stream()
        .filter(any -> !any.holdsAt(point))
        .min(Comparator.comparingInt(any -> any.cases().size()));
  }

  private Optional<List<Rational>> branch(Condition.Any violated, List<Condition.Any> open) {
    List<Condition.Any> others = new ArrayList<>(open);
    others.remove(violated);
    for (Condition each : violated.cases()) {
      Optional<List<Rational>> found = find(each, others);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** Posts the best solution with the integers and cases of one. False if there is no best. */
  private boolean improve(List<Rational> point, Incumbent incumbent) {
    List<Condition.Row> rows = new ArrayList<>();
    conditions.forEach(condition -> addCases(condition, point, rows));
    // Some multiple of a rational ray keeps the integers whole (Meyer, 1974).
    if (infimum(rows).isEmpty()) {
      incumbent.accept(point, null);
      return false;
    }
    region.integers.forEach(
        x -> rows.add(Polyhedron.equation(LinearForm.of(x), point.get(x.index()))));
    Rational least = infimum(rows).orElseThrow();
    rows.add(Polyhedron.equation(cost, least));
    Optional<List<Rational>> optimal = region.with(rows, () -> Optional.of(region.point()));
    incumbent.accept(optimal.orElse(point), new Best(least, optimal.isPresent()));
    return true;
  }

  private Optional<Rational> infimum(List<Condition.Row> rows) {
    return region.with(rows, () -> Optional.ofNullable(region.infimum(cost)));
  }

  /** Adds rows that hold at a solution of a condition, and imply it. */
  private static void addCases(
      Condition condition, List<Rational> point, List<Condition.Row> rows) {
    if (condition instanceof Condition.Row row) {
      rows.add(row);
    } else if (condition instanceof Condition.Any any) {
      addCases(
          any.cases().stream().filter(each -> each.holdsAt(point)).findFirst().orElseThrow(),
          point,
          rows);
    } else {
      ((Condition.All) condition).parts().forEach(part -> addCases(part, point, rows));
    }
  }
}
