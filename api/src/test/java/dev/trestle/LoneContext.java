package dev.trestle;

import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Restriction;
import java.util.SplittableRandom;

/** The context of a heuristic that runs alone, and hands in only the variables it understands. */
abstract class LoneContext implements HeuristicContext {
  final Reduction presolved;
  private final SplittableRandom random = new SplittableRandom(1);
  private long work;

  /** The cost is null if any solution will do. */
  LoneContext(Model model, RealExpr cost) {
    presolved = Problems.reduction(model, cost);
  }

  @Override
  public Problem problem() {
    return presolved.problem();
  }

  @Override
  public SplittableRandom random() {
    return random;
  }

  @Override
  public void charge(long units) {
    work += units;
  }

  @Override
  public long work() {
    return work;
  }

  @Override
  public Candidate best() {
    return null;
  }

  @Override
  public double[] hint() {
    return null;
  }

  @Override
  public double[] relaxation() {
    return null;
  }

  @Override
  public double[] explore(Restriction restriction, long budget) {
    throw new AssertionError("these heuristics search no neighbourhoods");
  }

  @Override
  public boolean offer(double[] values) {
    throw new AssertionError("these heuristics fix only the variables that they understand");
  }
}
