package dev.trestle.search.exact;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Search;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A resumable search over integer variables, with the real solver following at its own pace. */
public final class Labeler {
  private final Mediator mediator;
  private final Search search;
  private final @Nullable Pacer pacer;

  /** The cut is applied at every node. */
  public Labeler(Mediator mediator, Brancher brancher, BooleanSupplier cut) {
    this.mediator = mediator;
    // With projection off a bridge binds at once, as it does outside a search.
    Pacer paced =
        mediator.projector().isOn() && !mediator.bridges().isEmpty() ? new Pacer(mediator) : null;
    this.pacer = paced;
    this.search =
        new Search(
            mediator.engine(),
            brancher,
            paced == null ? cut : () -> cut.getAsBoolean() && paced.propagate());
  }

  public Labeler(Mediator mediator, List<IntVariable> variables, LabelingStrategy strategy) {
    this(mediator, strategy.on(mediator.fd(), variables), () -> true);
  }

  /** Moves to the next solution. After false, the caller must undo. */
  public boolean next() {
    if (pacer == null) {
      return search.next();
    }
    do {
      mediator.bridges().setFlow(Bridges.Flow.NOTHING);
      if (!search.next()) {
        return false;
      }
    } while (!pacer.let(Bridges.Flow.AS_NEEDED));
    return true;
  }

  public boolean hasOpenBranches() {
    return search.hasOpenBranches();
  }

  /** Gives variables that lack a bound whichever the linear relaxation has. False on a conflict. */
  public static boolean seekBounds(Mediator mediator, List<IntVariable> variables) {
    if (variables.stream().allMatch(Labeler::isBounded)) {
      return true;
    }
    if (!mediator.projector().projectEverything() || !mediator.engine().propagate()) {
      return false;
    }
    for (IntVariable variable : variables) {
      RealVariable twin = mediator.bridges().twinOf(variable);
      if (twin != null && !isBounded(variable)) {
        Rational low = mediator.reals().infimum(LinearForm.of(twin));
        Rational high = mediator.reals().supremum(LinearForm.of(twin));
        boolean consistent =
            (low == null || variable.restrict(IntegerSet.satisfying(Relation.GE, low)))
                && (high == null || variable.restrict(IntegerSet.satisfying(Relation.LE, high)));
        if (!consistent || !mediator.engine().propagate()) {
          return false;
        }
      }
    }
    return true;
  }

  public static boolean isBounded(IntVariable variable) {
    return variable.isSmall() || variable.span().isFinite();
  }
}
