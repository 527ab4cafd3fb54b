package dev.trestle.real.simplex;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An exact, incremental simplex (Dutertre and de Moura, 2006). Backtracking restores bounds and
 * keeps the basis.
 *
 * <p>It treats every bound of an unfixed variable as strict. When that alone causes a conflict, the
 * bounds in the conflict can only hold as equalities (Bromberger and Weidenbach, 2016), and their
 * variables are fixed. So after a check every implied equality is explicit, and the assignment lies
 * in the relative interior of the region.
 */
public final class Simplex {
  /** After this many pivots in one check, Bland's rule takes over so that it must end. */
  private static final int PIVOTS_BEFORE_BLAND = 200;

  private final Engine engine;
  final Tableau tableau;

  /** Variables whose bounds changed, either way, since the last check. */
  private final Deque<Column> rebounded = new ArrayDeque<>();

  private final Deque<Column> newlyFixed = new ArrayDeque<>();
  private long fixings;

  public Simplex(Engine engine) {
    this.engine = engine;
    this.tableau = new Tableau(engine.statistics());
  }

  /** Makes a new variable equal to the linear part of a form, until that is undone. */
  public void define(Column slack, LinearForm<? extends Column> form) {
    tableau.define(slack, form);
    engine
        .trail()
        .onUndo(
            () -> {
              Column displaced = tableau.undefine(slack);
              if (displaced != null) {
                rebounded.add(displaced);
              }
            });
  }

  /** Records {@code column relation value}, for any relation but NE. {@link #check} must follow. */
  public boolean assertBound(Column column, Relation relation, Rational value) {
    Bound bound = new Bound(value, relation.isStrict());
    if (!relation.holds(1) && !tighten(column, 1, bound)) {
      return false;
    }
    return relation.holds(-1) || tighten(column, -1, bound);
  }

  private boolean tighten(Column column, int direction, Bound bound) {
    Bound old = column.bound(direction);
    int looser = old == null ? -1 : direction * bound.value().compareTo(old.value());
    if (looser > 0 || (looser == 0 && !bound.strict())) {
      return true;
    }
    Bound opposite = column.bound(-direction);
    int room = opposite == null ? 1 : direction * bound.value().compareTo(opposite.value());
    if (room < 0 || (room == 0 && (bound.strict() || requireNonNull(opposite).strict()))) {
      return false;
    }
    if (room == 0) {
      fix(column, bound.value());
    } else {
      setBounds(column, direction < 0 ? bound : column.lower, direction > 0 ? bound : column.upper);
    }
    return true;
  }

  private void fix(Column column, Rational value) {
    if (column.isFixed()) {
      return;
    }
    Bound bound = new Bound(value, false);
    setBounds(column, bound, bound);
    column.fixedValue = value;
    newlyFixed.add(column);
    fixings++;
    column.fixed(value);
  }

  private void setBounds(Column column, @Nullable Bound lower, @Nullable Bound upper) {
    Bound oldLower = column.lower;
    Bound oldUpper = column.upper;
    engine
        .trail()
        .onUndo(
            () -> {
              column.lower = oldLower;
              column.upper = oldUpper;
              column.fixedValue = null;
              rebounded.add(column);
            });
    column.lower = lower;
    column.upper = upper;
    rebounded.add(column);
  }

  /** Grows whenever a variable is fixed, which is the only way for the affine hull to shrink. */
  public long fixings() {
    return fixings;
  }

  /** Returns whether the bounds can all hold. If so, every determined variable is now fixed. */
  public boolean check() {

    do {
      if (!restoreFeasibility()) {
        return false;
      }
      while (!newlyFixed.isEmpty()) {
        // Before the column leaves the queue, since it may outlive what is then undone.
        if (newlyFixed.element().row != null) {
          engine.limits().check();
        }
        Column column = newlyFixed.remove();
        if (column.isFixed()) {
          eliminate(column);
        }
      }
    } while (!rebounded.isEmpty());
    return true;
  }

  private boolean restoreFeasibility() {
    int pivots = 0;
    while (true) {
      for (Column column = rebounded.poll(); column != null; column = rebounded.poll()) {
        snapToLimits(column);
      }
      Column basic = tableau.suspects.peek();
      if (basic == null) {
        return true;
      }
      TableauRow row = basic.row;
      int excess = row == null ? 0 : basic.excess();
      if (row == null || excess == 0) {
        tableau.suspects.remove().suspected = false;
        continue;
      }
      Column entering = entering(row, -excess, ++pivots > PIVOTS_BEFORE_BLAND);
      if (entering != null) {
        engine.limits().check();
        tableau.move(
            entering,
            requireNonNull(basic.limit(excess))
                .minus(basic.value)
                .divide(row.coefficientOf(entering)));
        tableau.pivot(row, entering);
        tableau.suspect(entering);
      } else if (!fixTightBounds(row, excess)) {
        return false;
      }
    }
  }

  private void snapToLimits(Column column) {
    if (column.row != null) {
      tableau.suspect(column);
      return;
    }
    int excess = column.excess();
    if (excess != 0) {
      tableau.move(column, requireNonNull(column.limit(excess)).minus(column.value));
    }
  }

  /** A column that can move the row's basic variable in the given direction. */
  private static @Nullable Column entering(TableauRow row, int direction, boolean first) {
    Column best = null;
    for (int i = 0; i < row.size && (best == null || !first); i++) {
      Column column = row.columns[i];
      if ((best == null || column.occurrences.size() < best.occurrences.size())
          && column.canMove(direction * row.coefficients[i].signum())) {
        best = column;
      }
    }
    return best;
  }

  /** Judges a row that cannot be repaired: it is a true conflict, or it implies equalities. */
  private boolean fixTightBounds(TableauRow row, int excess) {
    Bound violated = requireNonNull(row.basic.bound(excess));
    if (violated.strict() || !violated.value().equals(row.basic.value.standard())) {
      return false;
    }
    for (int i = 0; i < row.size; i++) {
      if (requireNonNull(row.columns[i].bound(-excess * row.coefficients[i].signum())).strict()) {
        return false;
      }
    }
    fix(row.basic, violated.value());
    for (int i = 0; i < row.size; i++) {
      fix(row.columns[i], row.columns[i].value.standard());
    }
    return true;
  }

  /** Gaussian elimination: with fixed variables out of the basis, a row of them fixes its own. */
  private void eliminate(Column column) {
    TableauRow own = column.row;
    Column free = own == null ? null : own.freeColumn();
    if (own != null && free != null) {
      tableau.pivot(own, free);
    }
    for (TableauRow row : column.occurrences) {
      if (!row.basic.isFixed() && row.freeColumn() == null) {
        fix(row.basic, row.basic.value.standard());
      }
    }
  }

  /** The form over the variables that are free to vary independently. Needs a check before. */
  public static LinearForm<Column> parametric(LinearForm<? extends Column> form) {
    return Tableau.expand(form)
        .plus(form.constant())
        .substitute(
            column ->
                column.fixedValue == null
                    ? LinearForm.of(column)
                    : LinearForm.constant(column.fixedValue));
  }

  /** The sign of a form at the current interior point. */
  public static int signAtPoint(LinearForm<? extends Column> form) {
    return Tableau.evaluate(form).signum();
  }

  /** The greatest lower bound of a form, or null if it has none. Needs a check before. */
  public @Nullable Rational infimum(LinearForm<? extends Column> objective) {
    return new Descent(tableau, engine.limits()).minimize(objective);
  }

  /** Values for all the variables that satisfy every bound: a corner if possible. */
  public static List<Rational> point(List<? extends Column> columns) {
    Rational delta = Rational.ZERO;
    Rational next = Rational.ONE;
    while (!satisfiesBounds(columns, delta)) {
      delta = next;
      next = next.equals(Rational.ONE) ? Rational.of(1, 10) : next.multiply(next);
    }
    List<Rational> values = new ArrayList<>();
    for (Column column : columns) {
      values.add(column.value.at(delta));
    }
    return values;
  }

  private static boolean satisfiesBounds(List<? extends Column> columns, Rational delta) {
    for (Column column : columns) {
      for (int direction = -1; direction <= 1; direction += 2) {
        Bound bound = column.bound(direction);
        if (bound != null
            && direction * Integer.signum(column.value.at(delta).compareTo(bound.value()))
                >= (bound.strict() ? 0 : 1)) {
          return false;
        }
      }
    }
    return true;
  }
}
