package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.source.Place;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import org.jspecify.annotations.Nullable;

/** Compares numbers. On unknown ones it posts if one value is wanted, and else gives a formula. */
public final class Compare extends NumericStep {
  final Relation relation;

  private final boolean whenLess;
  private final boolean whenEqual;
  private final boolean whenGreater;

  // Where each outcome leads, past the test of the result if nothing else reads that.
  final Code ifTrue;
  final Code ifFalse;
  private final boolean stores;

  public Compare(
      Relation relation,
      Build left,
      Build right,
      Sort sort,
      @Nullable Place place,
      int target,
      Code next) {
    super(left, right, sort, place, target, next);
    this.relation = relation;
    whenLess = relation.holds(-1);
    whenEqual = relation.holds(0);
    whenGreater = relation.holds(1);
    ifTrue = Switch.skip(next, target, Compound.TRUE);
    ifFalse = Switch.skip(next, target, Compound.FALSE);
    stores = ifTrue == next || ifFalse == next;
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    Code quick = quickStep(slots);
    return quick != null ? quick : slowStep(machine, slots, want);
  }

  @Override
  @Nullable Code quickStep(TermNode[] slots) {
    long x = small(left, slots);
    long y = small(right, slots);
    if (x == LongOp.NONE || y == LongOp.NONE) {
      return null;
    }
    boolean holds = x == y ? whenEqual : x < y ? whenLess : whenGreater;
    if (stores) {
      slots[target] = Compound.of(holds);
    }
    return holds ? ifTrue : ifFalse;
  }

  @Override
  @Nullable TermNode compute(Machine machine, TermNode x, TermNode y, Want want) {
    if (relation == Relation.EQ
        && want == Want.TRUE
        && (x instanceof Variable || y instanceof Variable)) {
      return machine.unify(x, y) ? Compound.TRUE : null;
    }
    TermNode a = machine.number(x, sort);
    TermNode b = a == null ? null : machine.number(y, sort);
    return a == null || b == null
        ? null
        : conclude(machine, Formulas.compare(sort, a, relation, b), want);
  }

  /**
   * The value of a constraint: itself if either truth value will do, and else the one it is given.
   */
  public static @Nullable TermNode conclude(Machine machine, TermNode formula, Want want) {
    if (want == Want.ANY || !(formula instanceof Formula)) {
      return formula;
    }
    return machine.post(want == Want.TRUE ? formula : Formulas.not(formula))
        ? Compound.of(want == Want.TRUE)
        : null;
  }
}
