package dev.trestle.real.program;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a programme smaller and tighter, in exact arithmetic (Andersen and Andersen, 1995). It may
 * lose solutions, but never all of them or all the best ones.
 */
public final class Presolve {
  private static final int MAX_PASSES = 20;

  private final LinearProgram program;
  private final Limits limits;

  /** What each removed variable equals, in terms of those that were left at the time. */
  private final Map<Variable, LinearForm<Variable>> definitions = new LinkedHashMap<>();

  private final LinearProgram reduced = new LinearProgram();
  private final List<Variable> kept = new ArrayList<>();

  private Presolve(LinearProgram original, Limits limits) {
    this.program = original.copy();
    this.limits = limits;
  }

  /** Returns null if the programme is found to have no solution. */
  public static @Nullable Presolve of(LinearProgram original, Limits limits) {
    Presolve presolve = new Presolve(original, limits);
    return presolve.run() ? presolve : null;
  }

  /** Its rows have coprime whole coefficients. */
  public LinearProgram reduced() {
    return reduced;
  }

  /** The index that a variable of the reduced programme had before. */
  public int original(int index) {
    return kept.get(index).index();
  }

  /** The solution of the original that goes with one of the reduced programme. */
  public List<Rational> expand(List<Rational> solution) {
    List<Rational> values = new ArrayList<>(Collections.nCopies(program.size(), Rational.ZERO));
    for (int j = 0; j < kept.size(); j++) {
      values.set(kept.get(j).index(), solution.get(j));
    }
    List<Variable> removed = new ArrayList<>(definitions.keySet());
    Collections.reverse(removed);
    for (Variable variable : removed) {
      values.set(
          variable.index(),
          LinearProgram.evaluate(requireNonNull(definitions.get(variable)), values));
    }
    return values;
  }

  private boolean run() {
    for (int pass = 0; ; pass++) {
      int removed = definitions.size();
      List<Range> bounds = IntStream.range(0, program.size()).mapToObj(program::bounds).toList();
      if (!removeFixed() || !reduceRows()) {
        return false;
      }
      boolean unchanged =
          removed == definitions.size()
              && IntStream.range(0, bounds.size())
                  .allMatch(j -> bounds.get(j).equals(program.bounds(j)));
      if (pass == MAX_PASSES || (!reduceColumns() && unchanged)) {
        break;
      }
    }
    if (IntStream.range(0, program.size()).anyMatch(j -> program.bounds(j).isEmpty())) {
      return false;
    }
    renumber();
    return true;
  }

  private boolean removeFixed() {
    for (int j = 0; j < program.size(); j++) {
      Range range = program.bounds(j);
      if (range.isEmpty()) {
        return false;
      }
      if (range.isPoint()) {
        definitions.putIfAbsent(program.variable(j), LinearForm.constant(range.simplest()));
      }
    }
    return true;
  }

  private LinearForm<Variable> current(LinearForm<Variable> form) {
    LinearForm<Variable> result = form;
    while (result.addends().stream()
        .anyMatch(addend -> definitions.containsKey(addend.variable()))) {
      result =
          result.substitute(
              variable -> definitions.getOrDefault(variable, LinearForm.of(variable)));
    }
    return result;
  }

  /** Also merges the rows that have the same sum. */
  private boolean reduceRows() {
    Map<LinearForm<Variable>, Range> ranges = new LinkedHashMap<>();
    for (Row given : program.rows()) {
      limits.check();
      Row row = RowReduction.normalise(current(given.sum()), given.range(), program);
      ranges.merge(row.sum(), row.range(), Range::intersect);
    }
    program.rows().clear();
    for (Map.Entry<LinearForm<Variable>, Range> entry : ranges.entrySet()) {
      limits.check();
      Row row = RowReduction.reduce(new Row(entry.getKey(), entry.getValue()), program);
      if (row.range().isEmpty()) {
        return false;
      }
      if (!row.range().equals(Range.ALL)) {
        program.rows().add(row);
      }
    }
    program.setObjective(current(program.objective()));
    return true;
  }

  /** Returns whether anything changed. */
  private boolean reduceColumns() {
    int before = definitions.size();
    int[] occurrences = new int[program.size()];
    // Bit 0 is set if some row locks a variable downward, and bit 1 if one locks it upward.
    int[] locks = new int[program.size()];
    for (Row row : program.rows()) {
      for (LinearForm.Addend<Variable> addend : row.sum().addends()) {
        int sign = addend.coefficient().signum();
        occurrences[addend.variable().index()]++;
        locks[addend.variable().index()] |=
            (row.range().end(-sign) == null ? 0 : 1) | (row.range().end(sign) == null ? 0 : 2);
      }
    }
    fixUnlocked(locks);
    // One pass uses each variable in at most one substitution, so the counts stay right.
    BitSet used = new BitSet();
    program
        .rows()
        .replaceAll(row -> row.range().isPoint() ? substitute(row, occurrences, used) : row);
    return definitions.size() > before;
  }

  /**
   * A variable that no row keeps from moving the way that the objective likes goes to its bound.
   */
  private void fixUnlocked(int[] locks) {
    int[] signs = new int[program.size()];
    program
        .objective()
        .addends()
        .forEach(addend -> signs[addend.variable().index()] = addend.coefficient().signum());
    for (int j = 0; j < signs.length; j++) {
      Range range = program.bounds(j);
      Rational value =
          signs[j] == 0 && locks[j] == 0
              ? range.simplest()
              : signs[j] >= 0 && (locks[j] & 1) == 0
                  ? range.lower()
                  : signs[j] <= 0 && (locks[j] & 2) == 0 ? range.upper() : null;
      if (value != null) {
        definitions.putIfAbsent(program.variable(j), LinearForm.constant(value));
      }
    }
  }

  /** Solves an equation for a variable that is in no other row, or has only one partner in this. */
  private Row substitute(Row row, int[] occurrences, BitSet used) {
    LinearForm<Variable> sum = row.sum();
    boolean allWhole = program.areWhole(sum) && row.range().simplest().isInteger();
    for (int k = sum.size() - 1; k >= 0; k--) {
      Variable variable = sum.variable(k);
      int j = variable.index();
      Range bounds = program.bounds(j);
      // A 0/1 variable in a longer row is worth more as something to branch on.
      boolean isSlack =
          occurrences[j] == 1 && !(program.isWhole(j) && bounds.enclosure().width() <= 1);
      boolean isUnit = sum.coefficient(k).abs().equals(Rational.ONE);
      // Substituting by a fraction or a large factor would spoil the numbers of other rows.
      boolean isTwin = sum.size() == 2 && isUnit && Powers.bits(sum.coefficient(1 - k)) <= 8;
      if ((isSlack || isTwin)
          && (!program.isWhole(j) || (allWhole && isUnit))
          && !definitions.containsKey(variable)) {
        if (sum.variables().stream()
            .anyMatch(
                other ->
                    used.get(other.index())
                        && (!isSlack || other == variable || definitions.containsKey(other)))) {
          return row;
        }
        sum.variables().forEach(other -> used.set(other.index()));
        LinearForm<Variable> value =
            LinearForm.of(variable)
                .minus(
                    sum.plus(row.range().simplest().negate())
                        .times(Rational.ONE.divide(sum.coefficient(k))));
        definitions.put(variable, value);
        return new Row(value.withConstant(Rational.ZERO), bounds.plus(value.constant().negate()));
      }
    }
    return row;
  }

  private void renumber() {
    Map<Variable, LinearForm<Variable>> renamed = new HashMap<>();
    for (int j = 0; j < program.size(); j++) {
      if (!definitions.containsKey(program.variable(j))) {
        kept.add(program.variable(j));
        renamed.put(
            program.variable(j),
            LinearForm.of(reduced.newVariable(program.bounds(j), program.isWhole(j))));
      }
    }
    Function<Variable, LinearForm<Variable>> rename =
        variable -> requireNonNull(renamed.get(variable));
    for (Row row : program.rows()) {
      limits.check();
      reduced.rows().add(new Row(row.sum().substitute(rename), row.range()));
    }
    reduced.setObjective(program.objective().substitute(rename));
  }
}
