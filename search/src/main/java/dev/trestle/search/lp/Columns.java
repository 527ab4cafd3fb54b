package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.isPositive;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.isPositiveView;
import static dev.trestle.fd.learning.Views.variableIndex;
import static dev.trestle.fd.learning.Views.viewOf;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import dev.trestle.search.presolve.MixedModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The columns of an LP. Each is either a real, or a <em>term</em> of the CDCL search: an integer
 * variable or a literal. This class maps between the two worlds, and gives each column's bounds.
 */
public final class Columns {
  /** In place of a term: the column is a real. */
  public static final int REAL = Integer.MIN_VALUE;

  public final EventLog log;
  public final LinearProgram program;
  private final IntList terms = new IntList();

  /** By column, what is known of a real beyond its bounds in the programme. */
  private final List<Interval> implied = new ArrayList<>();

  /** The columns that these are a copy of. Bounds found for their reals are stored there. */
  private final @Nullable Columns original;

  private int narrowings;

  /**
   * The unbounded integers. The variable of such a column only records branchings, and its extreme
   * values stand for infinity; see {@link MixedModel#clamps}.
   */
  private final BitSet clamped = new BitSet();

  /** By column, the view of the cell of a real. */
  private final Map<Integer, Integer> cells;

  /** The inverse of that: by the variable of a cell, the column of its real. */
  private final Map<IntVariable, Integer> ofCell;

  // The column of a variable and of a literal, plus one.
  private int[] ofVariable = {};
  private int[] ofLiteral = {};

  Columns(EventLog log) {
    this.log = log;
    program = new LinearProgram();
    original = null;
    cells = new HashMap<>();
    ofCell = new HashMap<>();
  }

  /** The same columns, to which others can be added. */
  Columns(Columns other) {
    log = other.log;
    original = other;
    cells = other.cells;
    ofCell = other.ofCell;
    program = other.program.copy();
    Arrays.stream(other.terms.toArray()).forEach(terms::add);
    implied.addAll(other.implied);
    clamped.or(other.clamped);
    ofVariable = other.ofVariable.clone();
    ofLiteral = other.ofLiteral.clone();
  }

  public int size() {
    return terms.size();
  }

  /** The view of a variable itself, the term of a literal that is not negated, or {@link #REAL}. */
  public int term(int column) {
    return terms.get(column);
  }

  Variable addReal(Range bounds, Interval enclosure) {
    while (implied.size() < size()) {
      implied.add(Interval.ALL);
    }
    terms.add(REAL);
    implied.add(enclosure);
    return program.newVariable(bounds, false);
  }

  Variable addClamped(IntVariable clamp, Range bounds) {
    clamped.set(size());
    terms.add(viewOf(clamp));
    ofVariable = with(ofVariable, clamp.index(), size());
    return program.newVariable(bounds, true);
  }

  /** Whether it is an integer that can still be 0 or 1 at the root, and nothing else. */
  public boolean isBinary(int column) {
    return term(column) != REAL && atRoot(column).low() == 0 && atRoot(column).high() == 1;
  }

  public boolean isClamped(int column) {
    return clamped.get(column);
  }

  public boolean hasClamped() {
    return !clamped.isEmpty();
  }

  /** The present lower bound of an integer. */
  public double low(int column) {
    long least = Inequality.least(log, term(column));
    return least == -MixedModel.CLAMP && isClamped(column)
        ? program.bounds(column).enclosure().low()
        : (double) least;
  }

  public double high(int column) {
    long greatest = Inequality.greatest(log, term(column));
    return greatest == MixedModel.CLAMP && isClamped(column)
        ? program.bounds(column).enclosure().high()
        : (double) greatest;
  }

  /** Whether branching on a column is sure to end. A real is branched on by its cell. */
  public boolean isBounded(int column) {
    return term(column) == REAL || Double.isFinite(high(column) - low(column));
  }

  /** The present bounds of any column. */
  public Range exactBounds(int column) {
    Range given = program.bounds(column);
    if (term(column) == REAL) {
      return given;
    }
    long least = Inequality.least(log, term(column));
    long greatest = Inequality.greatest(log, term(column));
    return new Range(
        least == -MixedModel.CLAMP && isClamped(column) ? given.lower() : Rational.of(least),
        greatest == MixedModel.CLAMP && isClamped(column) ? given.upper() : Rational.of(greatest));
  }

  /** Adds the present bound of an integer to a reason. */
  public void blame(int column, boolean upper, Reason reason) {
    int term = upper ? opposite(term(column)) : term(column);
    if (!Inequality.isLiteral(term)) {
      reason.viewAtLeast(term, log.bound(term));
    } else if (log.literals().isTrue(literalOf(term))) {
      reason.literal(literalOf(term));
    }
  }

  void setCell(int column, IntVariable cell) {
    cells.put(column, viewOf(cell));
    ofCell.put(cell, column);
  }

  /** The literal that an integer, or the cell of a real, is at least a bound. */
  public int atLeast(int column, long bound) {
    int term = term(column) == REAL ? requireNonNull(cells.get(column)) : term(column);
    if (!Inequality.isLiteral(term)) {
      return log.literals().ofView(term, bound);
    }
    return bound > 1 ? Literals.FALSE : bound < 1 ? Literals.TRUE : literalOf(term);
  }

  /** The literal that it is at most a bound. */
  public int atMost(int column, long bound) {
    return negate(atLeast(column, bound + 1));
  }

  /** The literal of one side of a split. */
  public int side(Split split, boolean up) {
    int above = atLeast(split.column(), (long) Math.ceil(split.value()));
    return up ? above : negate(above);
  }

  /** The column of a term or of its opposite, or -1. */
  public int find(int term) {
    int[] table = Inequality.isLiteral(term) ? ofLiteral : ofVariable;
    int key = Inequality.isLiteral(term) ? idOf(literalOf(term)) : variableIndex(term);
    return key < table.length ? table[key] - 1 : -1;
  }

  /** The same, where the term may also be a view of the cell of a real. */
  public int findWithCells(int term) {
    return !Inequality.isLiteral(term) && log.isCell(term)
        ? ofCell.getOrDefault(log.variable(term), -1)
        : find(term);
  }

  /** The form of a term, with a new column if it needs one. Only at the root. */
  LinearForm<Variable> form(int term) {
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
    addTo(sum, term, 1);
    return sum.build();
  }

  /** Adds a multiple of {@link #form} to a sum. */
  void addTo(LinearForm.Builder<Variable> sum, int term, long weight) {
    long least = Inequality.least(log, term);
    if (least == Inequality.greatest(log, term)) {
      sum.add(Rational.of(least).multiply(Rational.of(weight)));
      return;
    }
    if (find(term) < 0) {
      add(isNegated(term) ? Inequality.opposite(term) : term);
    }
    addKnown(sum, term, weight);
  }

  private void addKnown(LinearForm.Builder<Variable> sum, int term, long weight) {
    sum.add(program.variable(find(term)), Rational.of(isNegated(term) ? -weight : weight));
    sum.add(Rational.of(isNegated(term) && Inequality.isLiteral(term) ? weight : 0));
  }

  /** The form of a sum of literals less its limit, or null if one has no column. At any node. */
  public @Nullable LinearForm<Variable> knownForm(Inequality row, IntUnaryOperator representative) {
    LinearForm.Builder<Variable> sum =
        new LinearForm.Builder<Variable>().add(Rational.of(-row.limit()));
    for (int i = 0; i < row.size(); i++) {
      int term = asTerm(representative.applyAsInt(literalOf(row.terms()[i])));
      if (find(term) < 0) {
        return null;
      }
      addKnown(sum, term, row.weights()[i]);
    }
    return sum.build();
  }

  public static boolean isNegated(int term) {
    return Inequality.isLiteral(term) ? !isPositive(literalOf(term)) : !isPositiveView(term);
  }

  private void add(int term) {
    assert log.level() == 0;
    terms.add(term);
    if (Inequality.isLiteral(term)) {
      log.literals().pin(literalOf(term));
      ofLiteral = with(ofLiteral, idOf(literalOf(term)), size());
    } else {
      ofVariable = with(ofVariable, variableIndex(term), size());
    }
    program.newVariable(
        new Range(
            Rational.of(Inequality.least(log, term)), Rational.of(Inequality.greatest(log, term))),
        true);
  }

  private static int[] with(int[] table, int key, int value) {
    int[] large = key < table.length ? table : Arrays.copyOf(table, 2 * key + 2);
    large[key] = value;
    return large;
  }

  /** Encloses a column in every solution that is still wanted. */
  public Interval atRoot(int column) {
    int term = term(column);
    if (term == REAL) {
      return original != null && column < original.size()
          ? original.atRoot(column)
          : implied.get(column);
    }
    long least = log.rootLeast(term);
    long greatest = (Inequality.isLiteral(term) ? 1 : 0) - log.rootLeast(opposite(term));
    return new Interval(
        least == -MixedModel.CLAMP && isClamped(column) ? Double.NEGATIVE_INFINITY : (double) least,
        greatest == MixedModel.CLAMP && isClamped(column)
            ? Double.POSITIVE_INFINITY
            : (double) greatest);
  }

  /**
   * How many integer columns that were added to this copy are fixed at the root. A new copy would
   * leave them out.
   */
  int countFixedOwn() {
    int count = 0;
    for (int j = original == null ? 0 : original.size(); j < size(); j++) {
      count += term(j) != REAL && atRoot(j).isPoint() ? 1 : 0;
    }
    return count;
  }

  /** The column here that stands for the same as a column of another copy, or -1. */
  public int counterpart(Columns other, int column) {
    if (original != null && column < original.size()) {
      return column;
    }
    return other.term(column) == REAL ? -1 : find(other.term(column));
  }

  /** Takes note that a real lies in a narrower range in every solution that is still wanted. */
  void narrowReal(int column, Interval range) {
    if (original != null && column < original.size()) {
      original.narrowReal(column, range);
    } else {
      implied.set(column, range);
      narrowings++;
    }
  }

  /** Changes whenever a real is narrowed. */
  int narrowings() {
    return narrowings + (original == null ? 0 : original.narrowings());
  }

  Interval atRoot(LinearForm<Variable> form) {
    Interval sum = Interval.enclosing(form.constant());
    for (LinearForm.Addend<Variable> addend : form.addends()) {
      sum =
          sum.plus(
              atRoot(addend.variable().index()).times(Interval.enclosing(addend.coefficient())));
    }
    return sum;
  }
}
