package dev.trestle.fd.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.TrailedLong;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Branches on bounded variables until all are fixed. */
public final class Labeling implements Brancher {
  private final IntVariable[] variables;
  private final LabelingStrategy strategy;
  private final FdStore store;
  private final List<RangeSplit> spare = new ArrayList<>();

  /** Every variable before this position is fixed. */
  private final TrailedLong firstFree;

  public Labeling(FdStore store, List<IntVariable> variables, LabelingStrategy strategy) {
    this.store = store;
    this.variables = variables.toArray(new IntVariable[0]);
    this.strategy = strategy;
    this.firstFree = new TrailedLong(store.engine().trail(), 0);
  }

  @Override
  public @Nullable Choice choose() {
    IntVariable variable = next();
    if (variable == null) {
      return null;
    }
    if (!variable.isSmall()) {
      return new WideSplit(variable, strategy);
    }
    if (strategy.split() == LabelingStrategy.Split.ENUMERATE) {
      return new EachValue(variable, strategy.descending());
    }
    return (spare.isEmpty()
            ? new RangeSplit(variable, strategy, spare)
            : spare.remove(spare.size() - 1))
        .aimAt(variable);
  }

  /** The first branch that this strategy would take on a small variable, or null if it has none. */
  @Nullable Decision suggest(@Nullable Decision earlier) {
    IntVariable variable = next();
    return variable == null || !variable.isSmall()
        ? null
        : new RangeSplit(variable, strategy, spare).aimAt(variable).after(earlier);
  }

  /** The same as a literal, or {@link Learner#DONE}. */
  public int suggestLiteral(Literals literals) {
    Decision decision = suggest(null);
    if (decision == null) {
      return Learner.DONE;
    }
    IntVariable x = decision.variable();
    boolean byValue = requireNonNull(x.history()).hasValueLiterals();
    if (decision.low() == decision.high()
        && (byValue || (decision.low() > x.min() && decision.high() < x.max()))) {
      return literals.equal(x, decision.low());
    }
    return decision.low() > x.min()
        ? literals.atLeast(x, decision.low())
        : literals.atMost(x, decision.high());
  }

  private @Nullable IntVariable next() {
    int first = firstFree.getInt();
    while (first < variables.length && variables[first].isFixed()) {
      first++;
    }
    firstFree.set(first);
    return first == variables.length ? null : select(first);
  }

  private IntVariable select(int first) {
    IntVariable best = variables[first];
    if (strategy.selection() == LabelingStrategy.Selection.LEFTMOST) {
      return best;
    }
    double bestCost = cost(best);
    for (int i = first + 1; i < variables.length; i++) {
      IntVariable candidate = variables[i];
      if (candidate.isFixed()) {
        continue;
      }
      double cost = cost(candidate);
      if (cost < bestCost || (cost == bestCost && breaksTie(candidate, best))) {
        best = candidate;
        bestCost = cost;
      }
    }
    return best;
  }

  /** Orders variables correctly or calls them equal, which {@link #breaksTie} then refines. */
  private double cost(IntVariable variable) {
    return switch (strategy.selection()) {
      case LEAST_MINIMUM ->
          (double) (variable.isSmall() ? variable.min() : variable.span().low().saturated());
      case GREATEST_MAXIMUM ->
          -(double) (variable.isSmall() ? variable.max() : variable.span().high().saturated());
      case MOST_VALUES -> -(double) variable.size();
      case DEGREE -> -store.degree(variable);
      case REGRET ->
          variable.isSmall() ? (double) (variable.min() - variable.next(variable.min())) : -1;
      case WEIGHTED_DEGREE, FREE ->
          (double) variable.size() / (double) store.weightedDegree(variable);
      default -> (double) variable.size();
    };
  }

  private boolean breaksTie(IntVariable candidate, IntVariable best) {
    return switch (strategy.selection()) {
      case LEAST_MINIMUM ->
          (candidate.isSmall() && best.isSmall())
              ? candidate.min() < best.min()
              : candidate.span().low().isBelow(best.span().low());
      case GREATEST_MAXIMUM ->
          (candidate.isSmall() && best.isSmall())
              ? best.max() < candidate.max()
              : best.span().high().isBelow(candidate.span().high());
      case MOST_CONSTRAINED -> store.degree(candidate) > store.degree(best);
      default -> false;
    };
  }
}
