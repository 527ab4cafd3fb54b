package dev.trestle.search.problem;

import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is demanded of a {@link Problem} to make it smaller: values, bounds and further rows. It is
 * how a neighbourhood or a partial solution is handed to the solver.
 */
public final class Restriction {
  /** {@code form <= 0}. */
  final List<LinearForm<Unknown>> rows = new ArrayList<>();

  /** By variable. Null where nothing is demanded. */
  final @Nullable Range[] ranges;

  final BitSet relaxed = new BitSet();
  final BitSet ignored = new BitSet();
  final BitSet dropped = new BitSet();

  private final Variables variables;

  public Restriction(Problem problem) {
    variables = problem.variables();
    ranges = new Range[variables.size()];
  }

  public void fix(int variable, Rational value) {
    bound(variable, Range.point(value));
  }

  public void fix(int variable, long value) {
    fix(variable, Rational.of(value));
  }

  /** Makes a literal true. */
  public void assume(int literal) {
    fix(Booleans.variableOf(literal), Booleans.valueOf(literal));
  }

  public void bound(int variable, Range range) {
    Range known = ranges[variable];
    ranges[variable] = known == null ? range : known.intersect(range);
  }

  /** Lets an integer that only plain rows mention take fractions. The result is a relaxation. */
  public void relax(int variable) {
    relaxed.set(variable);
  }

  /** Leaves out a row. The result is a relaxation. */
  public void drop(int row) {
    dropped.set(row);
  }

  /**
   * Leaves out a variable with all its constraints, and counts it as zero. That must be done for
   * all of a connected component or for none of it.
   */
  public void ignore(int variable) {
    ignored.set(variable);
  }

  /** The bounds that are demanded of a variable, or null. */
  public @Nullable Range range(int variable) {
    return ranges[variable];
  }

  /** Whether anything is demanded of the domain of a variable. */
  public boolean narrows(int variable) {
    return ranges[variable] != null;
  }

  /** Demands {@code form <= 0}. */
  public void requireAtMostZero(LinearForm<Unknown> form) {
    rows.add(form);
  }

  /** Demands {@code start + duration <= next}. */
  public void requireOrder(Argument start, Argument duration, Argument next) {
    requireAtMostZero(form(start).plus(form(duration)).minus(form(next)));
  }

  private LinearForm<Unknown> form(Argument argument) {
    Rational offset = Rational.of(argument.offset());
    return argument.isConstant()
        ? LinearForm.constant(offset)
        : LinearForm.of(variables.unknowns().get(argument.variable())).plus(offset);
  }
}
