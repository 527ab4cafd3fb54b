package dev.trestle.mediator.relax;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.mediator.flat.Grid;
import dev.trestle.mediator.flat.MixedModel;
import dev.trestle.mediator.flat.RealRow;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a {@link MixedModel} in one search. Cells propagate them, and at a leaf, where every
 * integer and guard is set, an exact linear programme has the last word. If it rejects the leaf,
 * its duals name the guards and bounds to blame, as in Benders's decomposition.
 */
public final class RealConstraints {
  /** One half of a row that the search must keep to. */
  record Half(int guard, LinearForm<Variable> form, Relation relation) {
    /** The row with its boundary. */
    LpRow closure() {
      return new LpRow(
          LpRow.normal(form, relation == Relation.EQ ? Relation.EQ : Relation.LE), guard);
    }
  }

  /** What a leaf holds. */
  public sealed interface Leaf {}

  /**
   * No solution that is wanted, for a reason. Unless it is proved, floating point could not cope.
   */
  public record Rejected(Reason reason, boolean proved) implements Leaf {}

  /**
   * A solution, whose reals {@link #value} gives.
   *
   * @param least the least objective at the leaf, or null if it has no bound
   * @param attained whether this solution has it, and not just comes near
   */
  public record Solved(@Nullable Rational least, boolean attained) implements Leaf {}

  private final MixedModel model;
  private final Cutoff cutoff;
  private final Map<Unknown, Variable> reals = new HashMap<>();
  private final List<Half> halves = new ArrayList<>();
  private final Map<Unknown, Integer> guards = new HashMap<>();
  private @Nullable Presolved presolved;
  private @Nullable Columns columns;
  private @Nullable Lp closure;
  private List<Rational> point = List.of();

  /** Posts what presolve must know of the rows. */
  public RealConstraints(MixedModel model, Cutoff cutoff) {
    this.model = model;
    this.cutoff = cutoff;
    model.integers().engine().post(new Declaration());
  }

  private final class Declaration extends Propagator implements Restatable {
    Declaration() {
      super(Priority.CHEAP);
    }

    @Override
    protected void subscribe() {}

    @Override
    protected Outcome propagate() {
      return Outcome.FIXPOINT;
    }

    @Override
    public boolean restate(FlatModel flat) {
      model.grid().cells().values().forEach(cell -> flat.keep(cell.variable()));
      for (RealRow row : model.rows()) {
        share(row.form(), flat);
        Unknown guard = row.guard();
        if (guard != null) {
          int literal = flat.truth(model.integers().integer(guard));
          guards.put(guard, literal);
          flat.defineOutside(
              literal, () -> row.form().valueAt(RealConstraints.this::value).signum() <= 0);
        }
      }
      LinearForm<Unknown> objective = model.realObjective();
      if (objective != null) {
        share(objective, flat);
      }
      return true;
    }

    private void share(LinearForm<Unknown> form, FlatModel flat) {
      form.variables().stream()
          .filter(unknown -> unknown.sort() == Sort.INT)
          .map(model.integers()::integer)
          .forEach(flat::share);
    }
  }

  /** Gives the learner the halves that presolve has found to matter. */
  public void load(Presolved done) {
    presolved = done;
    EventLog log = done.learner().log();
    Columns own = new Columns(log);
    columns = own;
    model
        .reals()
        .forEach(
            real ->
                reals.put(
                    real, own.addReal(model.bounds().given(real), model.bounds().implied(real))));
    model.grid().cells().values().forEach(cell -> log.markCell(cell.variable()));
    CellRows cells = new CellRows(model, done);
    for (RealRow row : model.rows()) {
      log.store().engine().limits().check();
      int guard =
          row.guard() == null
              ? Literals.TRUE
              : done.representative(requireNonNull(guards.get(row.guard())));
      if (done.isWanted(guard)) {
        add(guard, row.form(), row.relation(), cells);
      }
      if (row.guard() != null && done.isWanted(guard ^ 1)) {
        add(guard ^ 1, row.form().negate(), Relation.LT, cells);
      }
    }
    RealRow goalRow = model.goalRow();
    if (goalRow != null) {
      cells.add(Literals.TRUE, goalRow.form(), false);
    }
    LinearForm<Unknown> objective = model.realObjective();
    if (objective != null) {
      own.program.setObjective(inColumns(objective));
    }
  }

  private void add(int guard, LinearForm<Unknown> form, Relation relation, CellRows cells) {
    Learner learner = requireNonNull(presolved).learner();
    LinearForm<Variable> row = inColumns(form);
    if (row.isConstant()) {
      learner.addClause(
          guard ^ 1, relation.holds(row.constant().signum()) ? Literals.TRUE : Literals.FALSE);
    } else if (!learner.log().literals().isFalse(guard)) {
      halves.add(new Half(guard, row, relation));
      cells.add(guard, form, relation == Relation.LT);
      if (relation == Relation.EQ) {
        cells.add(guard, form.negate(), false);
      }
    }
  }

  private LinearForm<Variable> inColumns(LinearForm<Unknown> form) {
    Presolved done = requireNonNull(presolved);
    return form.substitute(
        unknown -> {
          if (unknown.sort() == Sort.REAL) {
            return LinearForm.of(requireNonNull(reals.get(unknown)));
          }
          IntVariable x = model.integers().integer(unknown);
          return columns().form(done.termOf(x)).plus(Rational.of(done.offsetOf(x)));
        });
  }

  Columns columns() {
    return requireNonNull(columns);
  }

  List<Half> halves() {
    return halves;
  }

  /** The bounds that the search has now for a column, which for a real are those of its cell. */
  Range presentRange(Variable column) {
    int term = columns().term(column.index());
    EventLog log = columns().log;
    if (term != Columns.REAL) {
      return new Range(
          Rational.of(Inequality.least(log, term)), Rational.of(Inequality.greatest(log, term)));
    }
    Grid.Cell cell = model.grid().cell(model.reals().get(column.index()));
    return cell == null
        ? Range.ALL
        : new Range(
                Rational.of(cell.variable().min() & -2),
                Rational.of(-(-cell.variable().max() & -2)))
            .times(Rational.ONE.divide(cell.scale()));
  }

  Cutoff cutoff() {
    return cutoff;
  }

  /** Whether the objective is not just a multiple of the goal. */
  public boolean hasRealObjective() {
    return model.realObjective() != null;
  }

  /** The value of an unknown of the rows at the leaf that was last solved. */
  public Rational value(Unknown unknown) {
    if (unknown.sort() == Sort.REAL) {
      return point.get(requireNonNull(reals.get(unknown)).index());
    }
    Presolved done = requireNonNull(presolved);
    IntVariable x = model.integers().integer(unknown);
    return Rational.of(Inequality.least(columns().log, done.termOf(x)) + done.offsetOf(x));
  }

  /** Puts the cells of that solution among values by the index of a variable. */
  public void readCells(long[] values) {
    model
        .reals()
        .forEach(
            real -> {
              Grid.Cell cell = model.grid().cell(real);
              if (cell != null) {
                values[cell.variable().index()] = cell.of(value(real));
              }
            });
  }

  /** Solves the leaf that the search is at. */
  public Leaf examine() {
    Lp lp =
        closure != null ? closure : new Lp(columns(), halves.stream().map(Half::closure).toList());
    closure = lp;
    double limit =
        hasRealObjective()
            ? cutoff.above(columns().program.objective().constant())
            : Double.POSITIVE_INFINITY;
    lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    Reason safe = lp.seemsPruned(limit) ? lp.refuteSafely(limit, -1) : null;
    if (safe != null) {
      return new Rejected(safe, true);
    }
    Certifier.Proof proof = lp.certify();
    if (proof instanceof Certifier.Optimal optimal) {
      if (hasRealObjective() && cutoff.excludes(optimal.objective())) {
        return new Rejected(lp.exactReason(), true);
      }
      take(optimal);
      return keepsStrictRows()
          ? new Solved(optimal.objective(), true)
          : moveInside(optimal.objective());
    }
    return proof == Certifier.Plain.RAY ? moveInside(null) : rejection(lp, proof);
  }

  private void take(Certifier.Optimal optimal) {
    point = IntStream.range(0, columns().size()).mapToObj(optimal.values()::get).toList();
  }

  private boolean keepsStrictRows() {
    return halves.stream()
        .noneMatch(
            half ->
                half.relation == Relation.LT
                    && columns().log.literals().isTrue(half.guard)
                    && LinearProgram.evaluate(half.form, point).signum() >= 0);
  }

  private Rejected rejection(Lp lp, Certifier.Proof proof) {
    return proof == Certifier.Plain.NOTHING || proof == Certifier.Plain.RAY
        ? everything(false)
        : new Rejected(lp.exactReason(), true);
  }

  /**
   * Blames the values of all the integers and the guards that hold, which make the programme what
   * it is.
   */
  public Rejected everything(boolean proved) {
    Reason reason = columns().log.newReason();
    for (int j = 0; j < columns().size(); j++) {
      int term = columns().term(j);
      if (term >= 0) {
        reason.value(columns().log.variable(term));
      } else if (term != Columns.REAL) {
        reason.literal(columns().log.literals().isTrue(~term) ? ~term : ~term ^ 1);
      }
    }
    halves.stream()
        .filter(half -> columns().log.literals().isTrue(half.guard))
        .forEach(half -> reason.literal(half.guard));
    return new Rejected(reason, proved);
  }

  /**
   * Looks for a point off the boundaries of the strict rows: with the least objective, or else any.
   */
  private Leaf moveInside(@Nullable Rational least) {
    if (least != null && !columns().program.objective().isConstant()) {
      Leaf attained = widestMargin(least, new Solved(least, true));
      if (!(attained instanceof Rejected rejected && rejected.proved)) {
        return attained;
      }
    }
    return widestMargin(
        null, new Solved(least, least != null && columns().program.objective().isConstant()));
  }

  /**
   * Maximises the margin by which all strict rows hold. They have a solution exactly if that is
   * positive.
   */
  private Leaf widestMargin(@Nullable Rational greatestObjective, Solved success) {
    Columns wider = new Columns(columns());
    LinearForm<Variable> margin =
        LinearForm.of(wider.addReal(new Range(Rational.ZERO, Rational.ONE), new Interval(0, 1)));
    wider.program.setObjective(margin.negate());
    List<LpRow> rows = new ArrayList<>();
    for (Half half : halves) {
      if (wider.log.literals().isTrue(half.guard)) {
        rows.add(
            new LpRow(
                half.relation == Relation.LT
                    ? LpRow.normal(half.form.plus(margin), Relation.LE)
                    : LpRow.normal(half.form, half.relation),
                half.guard));
      }
    }
    if (greatestObjective != null) {
      rows.add(
          new LpRow(
              LpRow.normal(
                  columns().program.objective().plus(greatestObjective.negate()), Relation.LE),
              Literals.TRUE));
    }
    Lp lp = new Lp(wider, rows);
    lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    Certifier.Proof proof = lp.certify();
    if (proof instanceof Certifier.Optimal optimal && optimal.objective().signum() < 0) {
      take(optimal);
      return success;
    }
    return rejection(lp, proof);
  }
}
