package dev.trestle.real.program;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.RowTable.Line;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * MIP presolve: makes a programme smaller and tighter, in exact arithmetic (Andersen and Andersen,
 * 1995; Achterberg et al., 2020).
 *
 * <p>The programme may be part of a larger model, whose other constraints mention only its
 * <em>frozen</em> variables. Each solution becomes one of what is left that has the same frozen
 * values and costs no more. {@link Postsolve} gives the variables that go their values.
 */
public final class Presolve {
  private static final int MAX_PASSES = 40;

  /** Passes end once one changes less than this part of the programme. */
  private static final double PROGRESS = 0.002;

  /** With more variables than this, a pass takes long enough that it must change more. */
  private static final int LARGE = 20_000;

  private static final double LARGE_PROGRESS = 0.02;
  private static final int ROWS_PER_CHECK = 64;

  final LinearProgram program;
  final Limits limits;
  private final BitSet frozen;
  private final Postsolve postsolve = new Postsolve();

  /** What takes the place of each removed variable in the rows. */
  private final Map<Variable, LinearForm<Variable>> definitions = new HashMap<>();

  private final BitSet defined = new BitSet();

  /** The variables whose bounds or meaning have changed since the rows were last looked at. */
  private BitSet changed = new BitSet();

  final RowTable table;

  // The columns whose rows have changed since each of the two kinds of reduction last saw them.
  private BitSet newForDual = new BitSet();
  private BitSet newForSubstitution = new BitSet();

  private boolean boundsReals;
  private int changes;

  /** It works on the programme itself, to which it may add variables. */
  public Presolve(LinearProgram program, BitSet frozen, Limits limits) {
    this.program = program;
    this.frozen = frozen;
    this.limits = limits;
    table = new RowTable(program);
    newForDual.set(0, program.size());
    changed.set(0, program.size());
  }

  public Postsolve postsolve() {
    return postsolve;
  }

  /** Returns false if there is no solution. The rows that are left have coprime whole numbers. */
  public boolean run() {
    if (!reduce() || (isUpToDate() && reducePairs() && !reduce())) {
      return false;
    }
    if (!program.hasIntegers() || program.rows().isEmpty()) {
      return true;
    }
    // Implied bounds on reals hide what can be substituted, so they come last.
    boundsReals = true;
    table.lines().forEach(line -> line.isSettled = false);
    if (!reduce() || (new LatticeBasis(this).change() && !reduce())) {
      return false;
    }
    return !Symmetry.addLeaderRows(this) || reduceRows();
  }

  /** The reductions that compare two rows or two columns. Returns whether any applies. */
  private boolean reducePairs() {
    boolean isSparser = new Sparsification(this).apply();
    return new ParallelColumns(this).merge() || isSparser;
  }

  /** Whether no row mentions a removed variable. */
  private boolean isUpToDate() {
    return table.lines().stream().noneMatch(line -> line.mentions(defined));
  }

  private boolean reduce() {
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      changes = 0;
      if (!reduceRows()) {
        return false;
      }
      ColumnIndex columns = new ColumnIndex(program, table.lines());
      int before = changes;
      BitSet forDual = newForDual;
      newForDual = new BitSet();
      newForSubstitution.or(forDual);
      new DualReductions(this, columns).apply(forDual);
      if (changes - before <= program.size() / 20) {
        newForSubstitution.or(newForDual);
        new Substitutions(this, columns).apply(newForSubstitution);
        newForSubstitution = new BitSet();
      }
      int left = program.size() - definitions.size();
      if (changes <= (left > LARGE ? LARGE_PROGRESS : PROGRESS) * left) {
        break;
      }
    }
    // The first pass may fix variables, which only another takes out of the rows before them.
    boolean holds = reduceRows();
    return holds && reduceRows();
  }

  /** Whether a reduction may remove a variable, or move it. */
  boolean isFree(int j) {
    return !frozen.get(j) && !defined.get(j);
  }

  /** Whether a variable has been removed. */
  public boolean isDefined(int j) {
    return defined.get(j);
  }

  boolean boundsReals() {
    return boundsReals;
  }

  void define(int j, LinearForm<Variable> value) {
    postsolve.define(j, value);
    remove(j, value);
  }

  /** Lets one real stand for itself plus a multiple of another, which then leaves the rows. */
  void merge(int kept, int merged, Rational factor) {
    postsolve.merge(kept, program.bounds(kept), merged, program.bounds(merged), factor);
    program.widen(kept, program.bounds(merged).times(factor));
    touch(kept);
    remove(merged, LinearForm.constant(Rational.ZERO));
  }

  private void remove(int j, LinearForm<Variable> value) {
    assert !defined.get(j);
    definitions.put(program.variable(j), value);
    defined.set(j);
    touch(j);
  }

  void touch(int j) {
    changed.set(j);
    newForDual.set(j);
    changes++;
  }

  /** Returns whether that narrows the variable. */
  boolean restrict(int j, Range range) {
    Range before = program.bounds(j);
    program.restrict(j, range);
    boolean narrows = !before.equals(program.bounds(j));
    if (narrows) {
      touch(j);
    }
    return narrows;
  }

  void replaceRow(int i, Row row) {
    program.rows().get(i).sum().addends().forEach(old -> newForDual.set(old.variable().index()));
    program.rows().set(i, row);
    changes++;
  }

  private LinearForm<Variable> current(LinearForm<Variable> form) {
    LinearForm<Variable> result = form;
    while (mentions(result, defined)) {
      LinearForm.Builder<Variable> sum = new LinearForm.Builder<Variable>().add(result.constant());
      for (LinearForm.Addend<Variable> addend : result.addends()) {
        if (defined.get(addend.variable().index())) {
          sum.add(requireNonNull(definitions.get(addend.variable())), addend.coefficient());
        } else {
          sum.add(addend.variable(), addend.coefficient());
        }
      }
      result = sum.build();
    }
    return result;
  }

  private static boolean mentions(LinearForm<Variable> form, BitSet variables) {
    for (int k = 0; k < form.size(); k++) {
      if (variables.get(form.variable(k).index())) {
        return true;
      }
    }
    return false;
  }

  /** Returns false if some variable has no value left. */
  private boolean removeFixed() {
    for (int j = changed.nextSetBit(0); j >= 0; j = changed.nextSetBit(j + 1)) {
      Range range = program.bounds(j);
      if (range.isEmpty()) {
        return false;
      }
      if (range.isPoint() && !defined.get(j)) {
        define(j, LinearForm.constant(range.simplest()));
      }
    }
    return true;
  }

  /** Also merges the rows that have the same sum. */
  @SuppressWarnings("ReferenceEquality")
  private boolean reduceRows() {
    if (!removeFixed()) {
      return false;
    }
    BitSet news = changed;
    changed = new BitSet();
    List<Line> lines = new ArrayList<>(table.lines());
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      if (!line.isSettled || line.mentions(news)) {
        checkLimits(i);
        line.markColumns(newForDual);
        lines.set(i, normalised(line));
      }
    }
    List<Line> kept = new ArrayList<>(lines.size());
    for (Line line : RowTable.distinct(lines)) {
      if (line.isSettled) {
        kept.add(line);
        continue;
      }
      checkLimits(kept.size());
      line.markColumns(newForDual);
      Row row = RowReduction.reduce(line.row, this);
      if (row.range().isEmpty()) {
        return false;
      }
      if (!row.range().equals(Range.ALL)) {
        boolean hasSameSum = row.sum() == line.row.sum();
        kept.add(hasSameSum ? new Line(line, row.range()) : new Line(row));
        kept.get(kept.size() - 1).isSettled = hasSameSum;
      }
    }
    table.replaceAll(kept);
    program.setObjective(current(program.objective()));
    return changed.stream().noneMatch(j -> program.bounds(j).isEmpty());
  }

  void checkLimits(int count) {
    if (count % ROWS_PER_CHECK == 0) {
      limits.check();
    }
  }

  /** A settled row is normal already, unless it has lost a variable or become one of integers. */
  private Line normalised(Line line) {
    Row row = line.row;
    if (!line.isSettled || line.mentions(defined)) {
      return new Line(RowReduction.normalise(current(row.sum()), row.range(), program));
    }
    return new Line(line, program.areWhole(row.sum()) ? row.range().roundedInward() : row.range());
  }
}
