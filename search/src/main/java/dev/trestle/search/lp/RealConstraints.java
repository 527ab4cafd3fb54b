package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Literals.negate;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import dev.trestle.search.presolve.Grid;
import dev.trestle.search.presolve.MixedModel;
import dev.trestle.search.presolve.NonlinearTerms;
import dev.trestle.search.presolve.RealRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows over reals of a {@link MixedModel}, in one search. {@link CellRows} lets the learner
 * propagate them, the LP relaxes them, and at a leaf a {@link LeafProgram} solves them exactly.
 */
public final class RealConstraints {
  /**
   * A half-reified row: {@code guard -> form relation 0}. A row of the model with a guard gives one
   * for each truth value of the guard that matters. A row that always holds has the guard {@link
   * Literals#TRUE}.
   */
  public record Half(int guard, LinearForm<Variable> form, Relation relation) {
    /** The row for an LP, in which a strict inequality also admits its boundary. */
    public LpRow closure() {
      return new LpRow(
          LpRow.normal(form, relation == Relation.EQ ? Relation.EQ : Relation.LE), guard);
    }
  }

  /** Implied bounds beyond this would only harm the simplex. */
  private static final double MAX_BOUND = 1e12;

  private final MixedModel model;
  private final Cutoff cutoff;
  private final Map<Unknown, Variable> reals = new HashMap<>();
  private final List<Half> halves = new ArrayList<>();
  private final Map<Unknown, Integer> guards = new HashMap<>();
  private final SmoothTerms.Loader termLoader;
  private @Nullable Presolved presolved;
  private @Nullable Columns columns;
  private @Nullable LeafProgram leaves;
  private @Nullable SmoothTerms terms;
  private @Nullable CellRows cellRows;

  /** Whether the truth of a guard had to be guessed at the last solution. */
  private boolean hasGuessed;

  /** Posts what presolve must know of the rows. */
  public RealConstraints(MixedModel model, Cutoff cutoff, SmoothTerms.Loader termLoader) {
    this.termLoader = termLoader;
    this.model = model;
    this.cutoff = cutoff;
    model.integers().engine().post(new Declaration());
  }

  /** Tells presolve which variables and guards the rows need. It propagates nothing. */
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
      model.clamps().values().forEach(flat::keep);
      for (RealRow row : model.rows()) {
        share(row.form(), flat);
        Unknown guard = row.guard();
        if (guard != null) {
          int literal = flat.truth(model.integers().integer(guard));
          guards.put(guard, literal);
          flat.defineOutside(literal, () -> holds(row.form(), literal));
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

  /** Whether a form is at most zero at the last solution, where that may be only an enclosure. */
  private boolean holds(LinearForm<Unknown> form, int literal) {
    Witness.Value value = Witness.Value.of(form, this::value);
    if (value.high().signum() <= 0 || value.low().signum() > 0) {
      return value.high().signum() <= 0;
    }
    Presolved done = requireNonNull(presolved);
    int guard = done.representative(literal);
    boolean isTrue = columns().log.literals().isTrue(guard);
    int half = isTrue ? guard : negate(guard);
    hasGuessed |= !(done.isWanted(half) && columns().log.literals().isTrue(half));
    return isTrue;
  }

  /** Solves the leaf that the search is at. */
  public LeafProgram.Leaf examineLeaf() {
    hasGuessed = false;
    return leaves().examine();
  }

  /** Whether some Boolean of that leaf's solution rests on a guess, so that it is not proved. */
  public boolean restsOnGuess() {
    return hasGuessed;
  }

  /** Adds the columns, and those halves of the rows that presolve has found to matter. */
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
                    real,
                    model.clamps().containsKey(real)
                        ? own.addClamped(model.clamps().get(real), model.bounds().given(real))
                        : own.addReal(columnBounds(real), model.bounds().implied(real))));
    model.grid().cells().values().forEach(cell -> log.markCell(cell.variable()));
    reals.forEach(
        (real, column) -> {
          Grid.Cell cell = model.grid().cell(real);
          if (cell != null && !own.isClamped(column.index())) {

            own.setCell(column.index(), cell.variable());
          }
        });
    IntVariable goal = model.goal();
    if (goal != null && hasRealObjective()) {
      log.markCell(goal);
    }
    CellRows cells = new CellRows(model, done);
    cellRows = cells;
    for (RealRow row : model.rows()) {
      log.store().engine().limits().check();
      int guard =
          row.guard() == null
              ? Literals.TRUE
              : done.representative(requireNonNull(guards.get(row.guard())));
      if (done.isWanted(guard)) {
        add(guard, row.form(), row.relation(), cells);
      }
      if (row.guard() != null && done.isWanted(negate(guard))) {
        add(negate(guard), row.form().negate(), Relation.LT, cells);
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
    terms = model.terms() == null ? null : termLoader.load(this);
    leaves =
        new LeafProgram(
            own,
            halves,
            objective == null ? null : cutoff,
            terms == null ? null : terms.leafSolver());
  }

  /** An LP has no planes at first, so the columns of non-linear terms need bounds of their own. */
  private Range columnBounds(Unknown real) {
    NonlinearTerms nonlinear = model.terms();
    Range given = model.bounds().given(real);
    Interval implied = model.bounds().implied(real);
    return nonlinear == null || nonlinear.node(real) == null
        ? given
        : given.intersect(
            MixedModel.shortAround(
                new Interval(
                    Math.abs(implied.low()) < MAX_BOUND ? implied.low() : Double.NEGATIVE_INFINITY,
                    Math.abs(implied.high()) < MAX_BOUND
                        ? implied.high()
                        : Double.POSITIVE_INFINITY)));
  }

  /** While it is being loaded, adds that a form is zero. */
  public void addEquation(LinearForm<Unknown> form) {
    add(Literals.TRUE, form, Relation.EQ, requireNonNull(cellRows));
  }

  public MixedModel model() {
    return model;
  }

  public Variable column(Unknown real) {
    return requireNonNull(reals.get(real));
  }

  /** For an LP on a copy of the columns. Null if the model is piecewise linear. */
  SmoothTerms.@Nullable Approximation approximation(Columns copy) {
    return terms == null ? null : terms.approximation(copy);
  }

  private void add(int guard, LinearForm<Unknown> form, Relation relation, CellRows cells) {
    Learner learner = requireNonNull(presolved).learner();
    LinearForm<Variable> row = inColumns(form);
    if (row.isConstant()) {
      learner.addClause(
          negate(guard), relation.holds(row.constant().signum()) ? Literals.TRUE : Literals.FALSE);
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

  /** Values that are equal for two searches only if their rows, cells and objectives are. */
  public List<Object> transcript() {
    List<Object> parts = new ArrayList<>(List.of(model.step(), model.offset()));
    LinearProgram program = columns().program;
    for (int j = 0; j < program.size(); j++) {
      parts.add(List.of(columns().term(j), program.bounds(j)));
    }
    for (Unknown real : model.reals()) {
      Grid.Cell cell = model.grid().cell(real);
      parts.add(cell == null ? List.of() : List.of(cell.variable().index(), cell.scale()));
    }
    halves.forEach(half -> parts.add(List.of(half.guard, half.relation, numbers(half.form))));
    parts.add(numbers(program.objective()));
    return parts;
  }

  private static List<Object> numbers(LinearForm<Variable> form) {
    List<Object> numbers = new ArrayList<>(List.of(form.constant()));
    for (LinearForm.Addend<Variable> addend : form.addends()) {
      numbers.add(addend.variable().index());
      numbers.add(addend.coefficient());
    }
    return numbers;
  }

  public Columns columns() {
    return requireNonNull(columns);
  }

  public List<Half> halves() {
    return halves;
  }

  /** The bounds that the search has now for a column, which for a real are those of its cell. */
  public Range presentRange(Variable column) {
    int term = columns().term(column.index());
    if (term != Columns.REAL) {
      return columns().exactBounds(column.index());
    }
    Grid.Cell cell = model.grid().cell(model.reals().get(column.index()));
    return cell == null ? Range.ALL : cell.range();
  }

  public Cutoff cutoff() {
    return cutoff;
  }

  /** Whether the objective depends on reals, and is not just a multiple of an integer. */
  public boolean hasRealObjective() {
    return model.realObjective() != null;
  }

  /** The value of an unknown of the rows at the leaf that was last solved. */
  public Witness.Value value(Unknown unknown) {
    if (unknown.sort() == Sort.REAL) {
      Variable column = reals.get(unknown);
      return column != null
          ? leaves().value(column)
          : leaves().value(requireNonNull(requireNonNull(model.terms()).node(unknown)));
    }
    Presolved done = requireNonNull(presolved);
    IntVariable x = model.integers().integer(unknown);
    return Witness.Value.exactly(
        Rational.of(Inequality.least(columns().log, done.termOf(x)) + done.offsetOf(x)));
  }

  /** Writes the grid cells of the last solution into an array of values by variable index. */
  public void readCells(long[] values) {
    model
        .reals()
        .forEach(
            real -> {
              Grid.Cell cell = model.grid().cell(real);
              if (cell != null) {
                values[cell.variable().index()] = cell.of(value(real).low());
              }
            });
  }

  public LeafProgram leaves() {
    return requireNonNull(leaves);
  }

  /** Whether some integer has no small bounds, so that only an LP can steer the search. */
  public boolean hasWideIntegers() {
    return !model.clamps().isEmpty();
  }
}
