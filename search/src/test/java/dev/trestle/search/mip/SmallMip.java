package dev.trestle.search.mip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.fd.learning.Views;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import dev.trestle.search.lp.LpOptions;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.NodeOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * A small integer programme with its LP relaxation, and the least CDCL search that branch and cut
 * can work on. Tests run one plug-in on it at a time.
 */
final class SmallMip implements CdclRuns {
  final FdStore store = new FdStore(new Engine(Limits.none()));
  final Statistics statistics = store.engine().statistics();
  final List<IntVariable> x = new ArrayList<>();

  /** The objective of each solution so far. */
  final List<Long> objectives = new ArrayList<>();

  private final OpenNodes tree = new OpenNodes();
  private final IntVariable cost = store.newVariable(IntegerSet.range(-100_000, 100_000));
  private Presolved presolved;
  private ObjectiveSum objective;
  private LpPropagator relaxation;
  private long[] best;

  /** Makes variables from 0 to a bound. */
  SmallMip(int variables, long bound) {
    for (int j = 0; j < variables; j++) {
      x.add(store.newVariable(IntegerSet.range(0, bound)));
    }
  }

  private LinearForm<IntVariable> sum(int[] weights) {
    LinearForm.Builder<IntVariable> sum = new LinearForm.Builder<>();
    for (int j = 0; j < weights.length; j++) {
      sum.add(x.get(j), Rational.of(weights[j]));
    }
    return sum.build();
  }

  SmallMip require(int[] weights, Relation relation, long limit) {
    assertTrue(Linears.post(store, sum(weights).plus(Rational.of(-limit)), relation));
    return this;
  }

  /** Ends the model, and builds its relaxation. */
  SmallMip minimize(int... weights) {
    assertTrue(Linears.post(store, sum(weights).minus(LinearForm.of(cost)), Relation.EQ));
    assertTrue(store.engine().propagate());
    presolved = new Presolved(store, x, cost, false);
    objective = new ObjectiveSum(presolved, Views.viewOf(cost));
    assertTrue(toRoot());
    relaxation = new LpPropagator(presolved, objective, null, true, LpOptions.DEFAULT);
    store.engine().post(relaxation);
    assertTrue(toRoot());
    return this;
  }

  CutLoop cutLoop() {
    return new CutLoop(presolved, relaxation, null, CutLoopOptions.DEFAULT);
  }

  /** Solves the root without cuts, and returns its point. */
  LpPoint solveRoot() {
    assertTrue(toRoot());
    assertTrue(relaxation.solveNode(new NodeOptions(true, true)).survives());
    return new LpPoint(relaxation);
  }

  LpHeuristic.Context context() {
    LpBranching branching = new LpBranching(relaxation, null, BranchingOptions.DEFAULT);
    return new LpHeuristic.Context(this, relaxation, branching, null, HeuristicOptions.DEFAULT);
  }

  /** Takes a solution that the test knows. */
  void startFrom(int... values) {
    int[] fixings = new int[values.length];
    Arrays.setAll(fixings, j -> learner().log().literals().equal(x.get(j), values[j]));
    assertEquals(
        Learner.Result.LEAF, search(null, fixings, () -> Learner.DONE, new Restarts().after(1)));
    assertTrue(toRoot());
  }

  long bestObjective() {
    return objectives.get(objectives.size() - 1);
  }

  @Override
  public Learner learner() {
    return presolved.learner();
  }

  @Override
  public ObjectiveSum objective() {
    return objective;
  }

  @Override
  public OpenNodes tree() {
    return tree;
  }

  @Override
  public boolean toRoot() {
    if (learner().restart() && best != null) {
      learner().addClause(learner().log().literals().atMost(cost, bestObjective() - 1));
    }
    return learner().restart();
  }

  @Override
  public Learner.Result search(
      LpPropagator lp, int[] assumptions, IntSupplier source, Restarts restarts) {
    IntSupplier decisions =
        () -> {
          int literal = source.getAsInt();
          return literal != Learner.DONE ? literal : firstOpen();
        };

    Learner.Result result = learner().search(assumptions, decisions, restarts, lp);

    if (result == Learner.Result.LEAF) {
      best = store.variables().snapshot().stream().mapToLong(IntVariable::min).toArray();
      objectives.add(cost.min());
    }
    return result;
  }

  private int firstOpen() {
    return x.stream()
        .filter(each -> !each.isFixed())
        .findFirst()
        .map(each -> learner().log().literals().atMost(each, each.min()))
        .orElse(Learner.DONE);
  }

  @Override
  public long solutions() {
    return objectives.size();
  }

  @Override
  public IntUnaryOperator towardBest() {
    long[] values = best;
    Literals literals = learner().log().literals();
    return values == null
        ? null
        : literal ->
            literals.holdsAt(literal, values[literals.variable(literal).index()])
                ? literal
                : Literals.negate(literal);
  }

  @Override
  public boolean hasNews() {
    return false;
  }

  @Override
  public void raiseBound(double least) {}

  @Override
  public void report(IntToDoubleFunction point) {}

  @Override
  public void leaveOpen(String reason) {
    fail(reason);
  }
}
