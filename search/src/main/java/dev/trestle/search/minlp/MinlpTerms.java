package dev.trestle.search.minlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.lp.SmoothTerms;
import dev.trestle.search.presolve.MixedModel;
import dev.trestle.search.presolve.NonlinearTerms;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The non-linear terms of a model in one search. Loading them posts their propagators, and sets up
 * their outer approximation and the solver of their leaves.
 */
public final class MinlpTerms implements SmoothTerms {
  private final RealConstraints reals;
  private final TermColumns terms;
  private final LeafRelaxation leaves;

  /** The model must have non-linear terms. */
  public MinlpTerms(RealConstraints reals) {
    this.reals = reals;
    MixedModel model = reals.model();
    NonlinearTerms nonlinear = requireNonNull(model.terms());
    // The rows of the model, without the equations that define the sums of the graph.
    List<RealConstraints.Half> rows = List.copyOf(reals.halves());
    terms = new TermColumns(model, reals::column, reals.columns(), rows, SpatialOptions.DEFAULT);
    nonlinear.sums().forEach(reals::addEquation);
    EventLog log = reals.columns().log;
    Interval[] ranges = new Interval[nonlinear.graph().nodes().size()];
    for (Expression node : terms.operations) {
      log.store().engine().post(new TermPropagator(terms, log, node, ranges));
    }
    leaves =
        new LeafRelaxation(
            model, new OuterApproximation(terms, reals.columns(), rows), rows, reals.cutoff());
  }

  @Override
  public Approximation approximation(Columns copy) {
    OuterApproximation outer = new OuterApproximation(terms, copy, reals.halves());
    SpatialSplits splits = new SpatialSplits(outer);
    RootTightening tightening = new RootTightening(outer);
    return new Approximation() {
      @Override
      public Tightening tighten(Lp lp, double cutoff, long budget) {
        return tightening.run(lp, cutoff, budget);
      }

      @Override
      public List<LpRow> planes(double[] point) {
        return outer.separate(point, Precision.USUAL);
      }

      @Override
      public boolean dependsOn(int term) {
        return outer.dependsOn(term);
      }

      @Override
      public @Nullable SpatialSplit split(Lp lp, double[] point, double cutoff) {
        return splits.choose(lp, point, cutoff, Precision.USUAL);
      }
    };
  }

  @Override
  public LeafSolver leafSolver() {
    return leaves;
  }
}
