package dev.trestle.mediator.access;

import static java.util.Objects.requireNonNull;

import dev.trestle.Model;
import dev.trestle.Objective;
import dev.trestle.Progress;
import dev.trestle.RealExpr;
import dev.trestle.Solution;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a model that are not public. {@link Model} provides the one instance as it is
 * loaded.
 */
public abstract class ModelAccess {
  private static volatile @Nullable ModelAccess instance;

  public static void provide(ModelAccess access) {
    instance = access;
  }

  /** Whoever holds a model can call this. */
  public static ModelAccess get() {
    return requireNonNull(instance);
  }

  public abstract void setExecutor(Model model, SearchExecutor executor);

  public abstract void setAnnotations(Model model, Annotations annotations);

  /** Throws an {@link IllegalArgumentException} that names what is not a row or a column. */
  public abstract Matrix matrix(Model model, @Nullable Objective objective);

  /** An objective that may give up so much of its optimum, or such a share, for later ones. */
  public abstract Objective withTolerances(
      Objective objective, Rational absolute, Rational relative);

  /** Whether it is a real variable, or an integer one as a real. */
  public abstract boolean isVariable(RealExpr expression);

  /** Whether such a variable is an integer. */
  public abstract boolean isInteger(RealExpr variable);

  /** A value in a solution, cut to the digits that are certain if it is not exact. */
  public abstract Rational certainDigits(Solution solution, RealExpr expression);

  /** The values of all the variables. */
  public abstract List<Rational> point(Solution solution);

  /** Whether the search has evaluated every constraint at a solution, and found that it holds. */
  public abstract boolean isChecked(Solution solution);

  /** The counters that are not zero, by their names. */
  public abstract Map<String, Long> counters(Progress progress);

  /** Why a search has left a part of the problem undecided, if it has. */
  public abstract @Nullable String reasonForGivingUp(Progress progress);
}
