package dev.trestle.search.problem;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a {@link Problem}. */
public final class ProblemBuilder {
  /** {@code truth} is 1 exactly if {@code integer} has the value. */
  record ValueTest(int truth, int integer, long value) {}

  public static final Range BOOLEAN = new Range(Rational.ZERO, Rational.ONE);

  final List<Unknown> unknowns = new ArrayList<>();
  final List<Range> ranges = new ArrayList<>();
  final Map<Integer, IntegerSet> holed = new HashMap<>();
  final List<ValueTest> tests = new ArrayList<>();
  final BitSet kept = new BitSet();
  final Rows.Builder rows = new Rows.Builder();
  final IntList clauseStarts = new IntList();
  final IntList clauseLiterals = new IntList();
  final List<Global> globals = new ArrayList<>();
  final List<TermNode> formulas = new ArrayList<>();
  @Nullable LinearForm<Unknown> objective;
  @Nullable TermNode nonlinearCost;
  private boolean isRefuted;

  public ProblemBuilder() {
    clauseStarts.add(0);
  }

  public Unknown newVariable(Sort sort, Range range) {
    Unknown unknown = new Unknown(sort, unknowns.size());
    unknowns.add(unknown);
    ranges.add(sort == Sort.INT ? range.roundedInward() : range);
    isRefuted |= range(unknown.index()).isEmpty();
    return unknown;
  }

  public Unknown unknown(int variable) {
    return unknowns.get(variable);
  }

  public Range range(int variable) {
    return ranges.get(variable);
  }

  public boolean hasHoles(int variable) {
    return !holed.isEmpty() && holed.containsKey(variable);
  }

  /** The values that an integer may still have. */
  public IntegerSet values(int variable) {
    IntegerSet known = holed.get(variable);
    return known != null ? known : Domains.integersIn(range(variable));
  }

  /** Narrows the domain of a variable. */
  public void restrict(int variable, Range range) {
    if (hasHoles(variable)) {
      restrict(variable, Domains.integersIn(range));
      return;
    }
    Range common = range(variable).intersect(range);
    ranges.set(variable, unknown(variable).sort() == Sort.INT ? common.roundedInward() : common);
    isRefuted |= range(variable).isEmpty();
  }

  /** Narrows the domain of an integer. */
  public void restrict(int variable, IntegerSet allowed) {
    IntegerSet common = values(variable).intersect(allowed);
    if (common.isEmpty()) {
      isRefuted = true;
      return;
    }
    ranges.set(variable, Domains.rangeOf(common));
    if (common.chunks().size() > 1) {
      holed.put(variable, common);
    } else {
      holed.remove(variable);
    }
  }

  /** Says that a 0/1 variable, which tests nothing else, is 1 exactly if an integer has a value. */
  public void addValueTest(int truth, int integer, long value) {
    tests.add(new ValueTest(truth, integer, value));
  }

  /** Says that presolve must leave a variable. */
  public void keep(int variable) {
    kept.set(variable);
  }

  /**
   * Adds {@code guard -> form relation 0}.
   *
   * @param definesGuard see {@link Rows#definesGuard}
   */
  public void addRow(int guard, LinearForm<Unknown> form, Relation relation, boolean definesGuard) {
    if (guard == Booleans.FALSE) {
      return;
    }
    if (form.isConstant()) {
      addClause(
          Booleans.negate(guard),
          relation.holds(form.constant().signum()) ? Booleans.TRUE : Booleans.FALSE);
      return;
    }
    boolean isMirrored = relation == Relation.GE || relation == Relation.GT;
    boolean isWhole = true;
    for (int k = 0; k < form.size(); k++) {
      Rational coefficient = form.coefficient(k);
      isWhole &= coefficient.isInteger() && form.variable(k).sort() == Sort.INT;
      rows.addEntry(form.variable(k).index(), isMirrored ? coefficient.negate() : coefficient);
    }
    Rational limit = isMirrored ? form.constant() : form.constant().negate();
    Relation normal = isMirrored ? relation.mirrored() : relation;
    if (isWhole && normal == Relation.LT) {
      rows.endRow(guard, Relation.LE, limit.ceiling().subtract(Rational.ONE), definesGuard);
    } else {
      rows.endRow(
          guard, normal, isWhole && normal == Relation.LE ? limit.floor() : limit, definesGuard);
    }
  }

  /** Adds that one of some literals holds. They may repeat, and may be constants. */
  public void addClause(int... literals) {
    int[] sorted = literals.clone();
    Arrays.sort(sorted);
    int start = clauseLiterals.size();
    int previous = Booleans.FALSE;
    for (int literal : sorted) {
      if (literal == Booleans.negate(previous)) {
        clauseLiterals.truncate(start);
        return;
      }
      if (literal != previous) {
        clauseLiterals.add(literal);
      }
      previous = literal;
    }
    isRefuted |= clauseLiterals.size() == start;
    clauseStarts.add(clauseLiterals.size());
  }

  /** Adds a constraint. A global is known as one only if each operand is an {@link Argument}. */
  public void addFormula(TermNode formula) {
    if (formula instanceof Global global && global.operands().stream().allMatch(Argument::fits)) {
      globals.add(global);
    } else if (formula instanceof Formula) {
      formulas.add(formula);
    } else {
      isRefuted |= formula != Compound.TRUE;
    }
  }

  /** Says what to minimise: a form, plus a real term if there is one. */
  public void setObjective(LinearForm<Unknown> linear, @Nullable TermNode nonlinear) {
    objective = nonlinear instanceof Numeral known ? linear.plus(known.value()) : linear;
    nonlinearCost = nonlinear instanceof Numeral ? null : nonlinear;
  }

  /** Says that there is no solution. */
  public void refute() {
    isRefuted = true;
  }

  public boolean isRefuted() {
    return isRefuted;
  }

  public Problem build() {
    return new Problem(this);
  }
}
