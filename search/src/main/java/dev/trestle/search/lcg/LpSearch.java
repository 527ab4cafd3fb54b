package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.mip.BranchAndCut;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Branch and cut as one of the policies of the CDCL search. It builds the LP relaxation at its
 * first turn, and again when the root has fixed most of it. The LP propagates only during its
 * turns, so other policies pay nothing for it. Its share grows with the part of the gap that it
 * closes.
 */
final class LpSearch implements Policy {
  /** Reals have at least this share until there is a solution, since CDCL alone finds one badly. */
  private static final double LEAST_WITHOUT_SOLUTION = 2;

  /** The root says little of non-linear terms, since their relaxation tightens only in the tree. */
  private static final double LEAST_WITH_TERMS = 8;

  /** What a finished tree would add to the share of a linear model, as a multiple of it. */
  private static final double FINISHING = 20;

  private final LpShareOptions options = LpShareOptions.DEFAULT;
  private final Runs runs;
  private final Presolved presolved;
  private final @Nullable RealConstraints reals;
  private final boolean isMostlyLinear;
  private final Function<IntVariable, String> names;
  private @Nullable BranchAndCut search;
  private long work;

  LpSearch(
      Runs runs,
      Presolved presolved,
      @Nullable RealConstraints reals,
      boolean isMostlyLinear,
      Function<IntVariable, String> names) {
    this.runs = runs;
    this.presolved = presolved;
    this.reals = reals;
    this.isMostlyLinear = isMostlyLinear;
    this.names = names;
  }

  @Override
  public String name() {
    return "LP";
  }

  @Override
  public double share() {
    if (runs.tree().isIdle()) {
      return options.least();
    }
    BranchAndCut built = search;
    boolean lacksSolution = runs.decisions.best() == null;
    double closed = built == null || lacksSolution ? 0 : built.gapClosed();
    double promise = Math.scalb(options.promise(), built == null ? 0 : -built.failures());
    // Until a dive has shown what it can find, the gap says little.
    double trial =
        built != null && built.attempts() > 1
            ? 0
            : (reals == null ? 1 : options.greatest())
                / (1 + Math.pow((double) work / options.trialWork(), 2));
    // A poor solution makes a good relaxation look weak, so one that may yet find better keeps a
    // share.
    double needed =
        reals == null
            ? 0
            : lacksSolution
                ? Math.max(LEAST_WITHOUT_SOLUTION, promise)
                : closed > options.promisingPart() ? promise : 0;
    double earned =
        closed > 0 ? options.greatest() * Math.pow(Math.min(1, closed), options.power()) : 0;
    double given =
        !isMostlyLinear
            ? options.least()
            : reals == null ? options.linear() : options.linearWithReals();
    double spatial = reals != null && reals.model().terms() != null ? LEAST_WITH_TERMS : 0;
    // The further the tree has come, the likelier it is to be what ends the search.
    double finishing = isMostlyLinear && built != null ? 1 + FINISHING * built.progress() : 1;
    return given * fading(closed) * finishing
        + Math.max(Math.max(trial, needed), Math.max(earned, spatial));
  }

  /**
   * On a large linear model a node of the LP costs as much as thousands of conflicts. It keeps its
   * share only as far as it closes the gap.
   */
  private double fading(double closed) {
    BranchAndCut built = search;
    if (!isMostlyLinear || built == null || built.rows() < options.manyRows()) {
      return 1;
    }
    return Math.max(options.leastOnLarge(), closed > 0 ? Math.min(1, closed * closed) : 0);
  }

  @Override
  public void step() {
    long start = runs.log.work();
    BranchAndCut present = search;
    if (present != null && !present.isOutdated()) {
      present.step();
    } else {
      BranchAndCut built = new BranchAndCut(runs, presolved, reals, isMostlyLinear, this::nameOf);
      if (present != null) {
        built.inherit(present);
      }
      search = built;
    }
    work += runs.log.work() - start;
  }

  private String nameOf(int term) {
    IntVariable x = presolved.variableOf(term);
    return x == null ? "a condition" : names.apply(x);
  }
}
