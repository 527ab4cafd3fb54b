package dev.trestle.real.program;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * MIP presolve: makes a programme smaller and tighter, in exact arithmetic (Andersen and Andersen,
 * 1995; Achterberg et al., 2020).
 *
 * <p>The programme may be part of a larger model, whose other constraints mention only its
 * <em>frozen</em> variables. Each solution becomes one of what is left that has the same frozen
 * values and costs no more. Each variable that goes is defined as a linear form of the others.
 */
public final class Presolve {
  private static final int MAX_PASSES = 40;

  /** Passes end once one changes less than this part of the programme. */
  private static final double PROGRESS = 0.002;

  final LinearProgram program;
  final Limits limits;
  private final BitSet frozen;
  private final Map<Variable, LinearForm<Variable>> definitions = new LinkedHashMap<>();
  private final BitSet defined = new BitSet();

  /** The variables whose bounds or meaning have changed since the rows were last looked at. */
  private BitSet changed = new BitSet();

  /** The rows that had nothing more to give when they were last looked at. */
  private final Set<Row> settled = Collections.newSetFromMap(new IdentityHashMap<>());

  private boolean boundsReals;
  private int changes;

  /** It works on the programme itself, to which it may add variables. */
  public Presolve(LinearProgram program, BitSet frozen, Limits limits) {
    this.program = program;
    this.frozen = frozen;
    this.limits = limits;
  }

  /** What each removed variable equals, in terms of those that were left at the time. */
  public Map<Variable, LinearForm<Variable>> definitions() {
    return definitions;
  }

  /** Returns false if there is no solution. The rows that are left have coprime whole numbers. */
  public boolean run() {
    if (!reduce()) {
      return false;
    }
    if (!program.hasIntegers() || program.rows().isEmpty()) {
      return true;
    }
    // Implied bounds on reals hide what can be substituted, so they come last.
    boundsReals = true;
    settled.clear();
    if (!reduce() || (new LatticeBasis(this).change() && !reduce())) {
      return false;
    }
    return !Symmetry.addLeaderRows(this) || reduceRows();
  }

  private boolean reduce() {
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      changes = 0;
      if (!reduceRows()) {
        return false;
      }
      ColumnIndex columns = new ColumnIndex(program);
      int before = changes;
      new DualReductions(this, columns).apply();
      if (changes - before <= program.size() / 20) {
        new Substitutions(this, columns).apply();
      }
      if (changes <= PROGRESS * (program.size() - definitions.size())) {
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

  boolean isDefined(int j) {
    return defined.get(j);
  }

  boolean boundsReals() {
    return boundsReals;
  }

  void define(int j, LinearForm<Variable> value) {
    assert !defined.get(j);
    definitions.put(program.variable(j), value);
    defined.set(j);
    touch(j);
  }

  void touch(int j) {
    changed.set(j);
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
    for (int j = defined.nextClearBit(0); j < program.size(); j = defined.nextClearBit(j + 1)) {
      Range range = program.bounds(j);
      if (range.isEmpty()) {
        return false;
      }
      if (range.isPoint()) {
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
    Map<LinearForm<Variable>, Row> distinct = new LinkedHashMap<>();
    for (Row given : program.rows()) {
      limits.check();
      Row row = given;
      if (!settled.contains(given) || mentions(given.sum(), news)) {
        settled.remove(given);
        row = RowReduction.normalise(current(given.sum()), given.range(), program);
      }
      Row twin = distinct.put(row.sum(), row);
      if (twin != null) {
        distinct.put(row.sum(), new Row(row.sum(), row.range().intersect(twin.range())));
      }
    }
    program.rows().clear();
    for (Row given : distinct.values()) {
      Row row = settled.contains(given) ? given : RowReduction.reduce(given, this);
      if (row.range().isEmpty()) {
        return false;
      }
      if (!row.range().equals(Range.ALL)) {
        program.rows().add(row);
      }
      if (row.sum() == given.sum()) {
        settled.add(row);
      }
    }
    program.setObjective(current(program.objective()));
    return IntStream.range(0, program.size()).noneMatch(j -> program.bounds(j).isEmpty());
  }
}
