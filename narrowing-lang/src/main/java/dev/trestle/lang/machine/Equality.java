package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.TermWalks;
import dev.trestle.herbrand.Variable;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Formulas;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Strict equality. It evaluates both sides in step, and stops at the first clash. If true is wanted
 * it binds as it goes. Otherwise it gathers the undecided pairs into one disequality.
 *
 * <p>What follows an undecided pair, or lies below a constructor that faces a variable, is not
 * needed if the sides differ before it. It is evaluated at once only if a {@link Probe} finds that
 * harmless. Otherwise the comparison branches on what comes before, as TOY's does (Arenas, Gil and
 * López-Fraguas, 1994).
 */
public final class Equality {
  /** The two sides of a stored disequality and their type, for telling if it can be satisfied. */
  public record Typed(TermNode left, TermNode right, @Nullable Type type) {}

  /**
   * A list of pairs.
   *
   * @param spent whether this pair and the rest are known not to differ, and can only be undefined
   */
  private record Pairs(TermNode left, TermNode right, @Nullable Pairs rest, boolean spent) {
    Pairs(TermNode left, TermNode right, @Nullable Pairs rest) {
      this(left, right, rest, false);
    }
  }

  // The budgets of probes, in calls. After a failure, the rest of an endless list would fail alike.
  private static final int FIRST_BUDGET = 1 << 20;
  private static final int LATER_BUDGET = 1 << 10;

  private int budget = FIRST_BUDGET;
  private final Want want;
  private final boolean negated;

  /** Null if true is wanted: keeping the roots would pin streams that are being consumed. */
  private final @Nullable Typed whole;

  private Equality(Want want, boolean negated, @Nullable Typed whole) {
    this.want = want;
    this.negated = negated;
    this.whole = whole;
  }

  /** Evaluates {@code ==}, or negated {@code /=}. */
  public static @Nullable TermNode evaluate(Invocation call, boolean negated) {
    Want want = negated ? call.want().opposite() : call.want();
    Typed whole = want == Want.TRUE ? null : new Typed(call.raw(0), call.raw(1), call.type());
    return new Equality(want, negated, whole)
        .walk(call.machine(), new Pairs(call.raw(0), call.raw(1), null), null, false);
  }

  private TermNode result(boolean equal) {
    return Compound.of(equal != negated);
  }

  /** If {@code resumed}, the first pair has been evaluated as far as it needs to be. */
  private @Nullable TermNode walk(
      Machine machine, @Nullable Pairs start, @Nullable Pairs undecided, boolean resumed) {
    Pairs work = start;
    Pairs open = undecided;
    for (boolean ready = resumed; work != null; ready = false) {
      if (!ready) {
        Pairs earlier = open == null || open.spent ? null : open;
        if (earlier != null && !mayEvaluateRoots(machine, work)) {
          return branchOnUndecided(machine, work, earlier);
        }
        if (!evaluateRoots(machine, work)) {
          return retry(machine, work, open, false);
        }
        if (want != Want.TRUE && !mayEvaluateValue(machine, work, earlier == null)) {
          return earlier != null
              ? branchOnUndecided(machine, work, earlier)
              : machine.suspend(branchOnConstructor(work, open, 0));
        }
        if (!evaluateValue(machine, work)) {
          return retry(machine, work, open, true);
        }
      }
      TermNode left = machine.peek(TermNode.resolve(work.left));
      TermNode right = machine.peek(TermNode.resolve(work.right));
      work = work.rest;
      if (left instanceof Compound a && right instanceof Compound b) {
        if (a.symbol() != b.symbol()) {
          return result(false);
        }
        for (int i = a.arity() - 1; i >= 0; i--) {
          work = new Pairs(a.argument(i), b.argument(i), work);
        }
      } else if (!isUnknown(left) && !isUnknown(right)) {
        if (!left.equals(right)) {
          return result(false);
        }
      } else if (want != Want.TRUE) {
        open = new Pairs(left, right, open);
      } else if (!machine.unify(left, right)) {
        return null;
      }
    }
    return open == null ? result(true) : conclude(machine, open);
  }

  private static boolean isUnknown(TermNode term) {
    return term instanceof Variable || term instanceof Foreign;
  }

  private @Nullable TermNode retry(
      Machine machine, Pairs work, @Nullable Pairs open, boolean ready) {
    return machine.capture(Frame.retrying(resumed -> walk(resumed, work, open, ready)));
  }

  /** Returns false to unwind. */
  private boolean evaluateRoots(Machine machine, Pairs pair) {
    if (--machine.fuel < 0) {
      machine.refuel(resumed -> Compound.TRUE);
      return false;
    }
    TermNode left = machine.force(pair.left, wantedOpposite(pair.right));
    return left != null && machine.force(pair.right, wantedOpposite(left)) != null;
  }

  /** The side that faces a variable, if one does. The roots have been evaluated. */
  private static @Nullable TermNode value(Pairs pair) {
    if (TermNode.resolve(pair.left) instanceof Variable) {
      return TermNode.resolve(pair.right);
    }
    return TermNode.resolve(pair.right) instanceof Variable ? TermNode.resolve(pair.left) : null;
  }

  /** Evaluates all of a side that faces a variable. Returns false to unwind. */
  private boolean evaluateValue(Machine machine, Pairs pair) {
    TermNode value = value(pair);
    if (want != Want.TRUE && value instanceof Expr number && !Expr.isTotal(number)) {
      // It need not be defined if the sides differ elsewhere, so it becomes a comparison of
      // numbers.
      return machine.number(pair.left, number.sort()) != null
          && machine.number(pair.right, number.sort()) != null;
    }
    return value == null || Normalizer.totalValue(machine, value) != null;
  }

  private boolean mayEvaluateRoots(Machine machine, Pairs pair) {
    return !(TermNode.resolve(pair.left) instanceof Thunk
            || TermNode.resolve(pair.right) instanceof Thunk)
        || isHarmless(machine, trial -> roots(trial, pair));
  }

  private @Nullable TermNode roots(Machine machine, Pairs pair) {
    return evaluateRoots(machine, pair)
        ? Compound.TRUE
        : machine.capture(Frame.retrying(resumed -> roots(resumed, pair)));
  }

  /** If the pair comes first, only a choice among constructors can spare its evaluation. */
  private boolean mayEvaluateValue(Machine machine, Pairs pair, boolean first) {
    TermNode value = value(pair);
    return !(value instanceof Compound root)
        || (first && root.symbol().family().isEmpty())
        || !TermWalks.anyLeaf(value, leaf -> leaf instanceof Thunk || !Expr.isTotal(leaf))
        || isHarmless(machine, trial -> Normalizer.totalValueUpToFormulas(trial, root));
  }

  /** Within a speculation or a probe all is harmless, since that gives up where it is not. */
  private boolean isHarmless(Machine machine, Action evaluation) {
    if (machine.speculating
        || machine.probe != null
        || Probe.isDeterminate(machine, budget, evaluation)) {
      return true;
    }
    budget = LATER_BUDGET;
    return false;
  }

  /** Either an undecided pair differs, or none does and the rest decides. */
  private @Nullable TermNode branchOnUndecided(Machine machine, Pairs work, Pairs undecided) {
    List<Pair> pairs = inOrder(undecided);
    return branch(
        machine,
        pairs,
        resumed -> {
          Pairs spent = null;
          for (Pair pair : pairs) {
            boolean total = isTotal(pair);
            if (!(total
                ? resumed.unify(pair.left(), pair.right())
                : resumed.post(Formulas.not(resumed.mediator().difference(pair))))) {
              return null;
            }
            spent = total ? spent : new Pairs(pair.left(), pair.right(), spent, true);
          }
          return walk(resumed, work, spent, false);
        });
  }

  private static boolean isTotal(Pair pair) {
    return Expr.isTotal(pair.left()) && Expr.isTotal(pair.right());
  }

  private @Nullable TermNode branch(Machine machine, List<Pair> pairs, Action otherwise) {
    return negated
        ? machine.either(differ(pairs), otherwise)
        : machine.either(otherwise, differ(pairs));
  }

  private Action differ(List<Pair> pairs) {
    return machine ->
        machine.beginEffect() && machine.mediator().herbrand().differ(pairs, whole)
            ? result(false)
            : null;
  }

  /**
   * Gives the variable of the first pair each constructor in turn, from the given attempt on. That
   * of the other side comes last for {@code /=}, and first for {@code ==}.
   */
  private Action branchOnConstructor(Pairs work, @Nullable Pairs open, int attempt) {
    return machine -> {
      TermNode left = TermNode.resolve(work.left);
      TermNode right = TermNode.resolve(work.right);
      Variable variable = (Variable) (left instanceof Variable ? left : right);
      Symbol own = ((Compound) (left instanceof Variable ? right : left)).symbol();
      List<Symbol> order = new ArrayList<>(own.family());
      order.remove(own);
      order.add(negated || want == Want.FALSE ? order.size() : 0, own);
      if (attempt + 1 < order.size()) {
        machine.pushChoice(branchOnConstructor(work, open, attempt + 1));
      }
      TermNode skeleton = Compound.skeleton(order.get(attempt), machine.trail);
      return machine.beginEffect() && machine.mediator().herbrand().bind(variable, skeleton)
          ? walk(machine, work, open, true)
          : null;
    };
  }

  /** What a term must be, if it must equal one that is already a truth value. */
  private Want wantedOpposite(TermNode other) {
    TermNode value = TermNode.resolve(other);
    if (want != Want.TRUE || (value != Compound.TRUE && value != Compound.FALSE)) {
      return Want.ANY;
    }
    return value == Compound.TRUE ? Want.TRUE : Want.FALSE;
  }

  private static List<Pair> inOrder(Pairs newestFirst) {
    List<Pair> pairs = new ArrayList<>();
    for (Pairs pair = newestFirst; pair != null; pair = pair.rest) {
      pairs.add(new Pair(pair.left, pair.right));
    }
    Collections.reverse(pairs);
    return pairs;
  }

  private @Nullable TermNode conclude(Machine machine, Pairs undecided) {
    if (!machine.beginEffect()) {
      return null;
    }
    Mediator mediator = machine.mediator();
    List<Pair> open = mediator.herbrand().openPairs(inOrder(undecided));
    if (open == null || open.isEmpty()) {
      return result(open != null);
    }
    TermNode equal = mediator.equality(open);
    if (equal == null) {
      return want == Want.FALSE
          ? differ(open).run(machine)
          : branch(
              machine,
              open,
              resumed ->
                  open.stream().allMatch(pair -> resumed.unify(pair.left(), pair.right()))
                      ? result(true)
                      : null);
    }
    TermNode different = Formulas.any(open.stream().map(mediator::difference).toList());
    if (negated) {
      return Compare.conclude(machine, different, want.opposite());
    }
    // With an undefined number both comparisons are false, so neither is the other's negation.
    return want == Want.FALSE && open.stream().allMatch(Equality::isTotal)
        ? differ(open).run(machine)
        : Compare.conclude(machine, equal, want);
  }
}
