package dev.trestle.mediator.projection;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.TrailedList;
import dev.trestle.model.expr.Operation;
import dev.trestle.real.LinearConstraint;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Projection between the integer (FD) and real (R) solvers. Each primitive constraint goes to its
 * own solver. With projection on, a table of {@link Rule}s also gives the other solver a
 * <em>mate</em>: an equivalent or weaker constraint on the bridged variables.
 *
 * <p>An integer constraint is projected only if it is connected to a bridge. So a purely integer
 * model does not use the simplex until propagation stalls or a bound is wanted.
 */
public final class Projector {
  private static final List<Rule<IntVariable>> FD_TO_R =
      List.of(new LinearToReal(), new EquationToReal());
  private static final List<Rule<RealVariable>> R_TO_FD =
      List.of(new LinearToInteger(), new IntegralSum(), new EquationToInteger());

  private final Engine engine;
  private final FdStore fd;
  private final RealStore reals;
  private final Bridges bridges;
  private final Backlog<IntVariable> integerFacts;
  private final Backlog<RealVariable> realFacts;
  private final TrailedList<Fact<?>> mates;
  private final GrowthCuts growthCuts;
  private final Catchup catchup = new Catchup();
  private boolean on;
  private boolean needsBounds;
  private long stalls;
  private long stalledIn = -1;
  private @Nullable CrossingListener listener;

  /** Where the fact comes from that is being posted or projected. */
  private @Nullable Object origin;

  /** Projects the earlier facts that a new bridge has connected to the other solver. */
  private final class Catchup extends Propagator {
    private final Deque<BooleanSupplier> tasks = new ArrayDeque<>();
    private long round = -1;

    Catchup() {
      super(Priority.CROSSING);
    }

    void add(BooleanSupplier task) {
      if (round != engine.round()) {
        round = engine.round();
        tasks.clear();
      }
      tasks.add(task);
      engine.schedule(this);
    }

    @Override
    protected void subscribe() {}

    @Override
    protected Outcome propagate() {
      while (!tasks.isEmpty()) {
        if (!tasks.remove().getAsBoolean()) {
          return Outcome.FAILED;
        }
      }
      return Outcome.FIXPOINT;
    }
  }

  public Projector(FdStore fd, RealStore reals, boolean on) {
    this.engine = fd.engine();
    this.fd = fd;
    this.reals = reals;
    this.on = on;
    bridges = new Bridges(fd, reals, this);
    integerFacts = new Backlog<>(engine.trail());
    realFacts = new Backlog<>(engine.trail());
    mates = new TrailedList<>(engine.trail());
    growthCuts = new GrowthCuts(reals, bridges);
    reals.onPost(this::postedReal);
    fd.onStall(this::stalled);
  }

  public Bridges bridges() {
    return bridges;
  }

  public void setListener(CrossingListener newListener) {
    listener = newListener;
  }

  public void setOrigin(@Nullable Object newOrigin) {
    origin = newOrigin;
  }

  void built(IntVariable integer, RealVariable real) {
    if (listener != null) {
      listener.bridged(integer, real, origin);
    }
    bridged(integer, real);
  }

  public boolean isOn() {
    return on;
  }

  /** Bounds cross once the real solver knows something that the integer one does not. */
  boolean needsBounds() {
    return needsBounds;
  }

  private boolean startBoundsIf(boolean needed) {
    if (needed && !needsBounds) {
      needsBounds = true;
      engine.trail().onUndo(() -> needsBounds = false);
      reals.intervals().contractRows();
      bridges.wakeAll();
    }
    return true;
  }

  /** What has crossed the bridges, oldest first. */
  public List<Fact<?>> mates() {
    return mates.snapshot();
  }

  public boolean postInteger(LinearForm<IntVariable> form, Relation relation) {
    LinearForm<IntVariable> rest = FdStore.simplify(form);
    if (isAliasing(rest, relation)) {
      return bridges.merge(rest.variable(0), rest.variable(1));
    }
    // What concerns one variable is in its domain, which crosses as bounds.
    return Linears.post(fd, rest, relation)
        && (rest.size() < 2 || note(new Fact.Linear<>(rest, relation)));
  }

  public boolean postInteger(Fact.Equation<IntVariable> equation) {
    return EquationPosting.postInteger(equation) && note(equation);
  }

  /** Takes note of something that the integer solver already enforces. */
  public boolean note(Fact<IntVariable> fact) {
    Backlog.Entry<IntVariable> entry = integerFacts.add(fact, origin);
    return !on
        || bridges.isEmpty()
        || fact.variables().stream().allMatch(x -> bridges.twinOf(x) == null)
        || offer(entry, integerFacts, FD_TO_R);
  }

  public boolean postReal(Fact.Equation<RealVariable> equation) {
    return EquationPosting.postReal(equation) && noteReal(equation);
  }

  private boolean postedReal(LinearConstraint constraint) {
    LinearForm<RealVariable> form = constraint.form();
    if (isAliasing(form, constraint.relation())) {
      return bridges.alias(form.variable(0), form.variable(1));
    }
    return noteReal(new Fact.Linear<>(form, constraint.relation()));
  }

  private boolean noteReal(Fact<RealVariable> fact) {
    Backlog.Entry<RealVariable> entry = realFacts.add(fact, origin);
    if (!on || bridges.isEmpty()) {
      return true;
    }
    // What a propagator posts during search is not worth a new mate at every node.
    return (engine.cause() != null || offer(entry, realFacts, R_TO_FD))
        && startBoundsIf(!entry.projected);
  }

  private static boolean isAliasing(LinearForm<?> form, Relation relation) {
    return relation == Relation.EQ
        && form.size() == 2
        && form.constant().signum() == 0
        && form.coefficient(0).equals(form.coefficient(1).negate());
  }

  private <V extends Indexed> boolean offer(
      Backlog.Entry<V> entry, Backlog<V> backlog, List<Rule<V>> rules) {
    for (int i = 0; i < rules.size() && !entry.projected; i++) {
      Object present = origin;
      origin = entry.origin;
      Rule.Result result = rules.get(i).project(entry.fact, this);
      origin = present;
      if (result == Rule.Result.FAILED) {
        return false;
      }
      if (result == Rule.Result.PROJECTED) {
        backlog.markProjected(entry);
      }
    }
    return true;
  }

  private <V extends Indexed> boolean offerAll(
      List<Backlog.Entry<V>> entries, Backlog<V> backlog, List<Rule<V>> rules) {
    for (Backlog.Entry<V> entry : entries) {
      if (!offer(entry, backlog, rules)) {
        return false;
      }
    }
    return true;
  }

  /** A late bridge projects the constraints that were posted before it. */
  void bridged(IntVariable integer, RealVariable real) {
    if (on) {
      catchup.add(
          () ->
              offerAll(integerFacts.about(integer), integerFacts, FD_TO_R)
                  && offerAll(realFacts.about(real), realFacts, R_TO_FD)
                  && startBoundsIf(!realFacts.isCleared()));
    }
  }

  /** How often integer propagation has stalled so far. Backtracking leaves the count alone. */
  public long stalls() {
    return stalls;
  }

  private void stalled() {
    if (stalledIn != engine.round()) {
      stalledIn = engine.round();
      stalls++;
    }
    if (on) {
      catchup.add(
          () -> {
            bridges.setFlow(Bridges.Flow.AS_NEEDED);
            return projectEverything();
          });
    }
  }

  /**
   * Projects every constraint, until that is undone. Also with projection off: this is for when an
   * answer depends on a bound that only the two solvers together can find.
   */
  public boolean projectEverything() {
    if (!on) {
      on = true;
      engine.trail().onUndo(() -> on = false);
    }
    bridges.wakeAll();
    return startBoundsIf(true)
        && offerAll(integerFacts.entries.snapshot(), integerFacts, FD_TO_R)
        && offerAll(realFacts.entries.snapshot(), realFacts, R_TO_FD)
        && growthCuts.add(integerFacts.entries.snapshot());
  }

  /**
   * Whether the integer solver holds every real constraint, so the simplex is only a relaxation.
   */
  public boolean integersSuffice() {
    return on && realFacts.isCleared();
  }

  /** Whether an integer equation is still open of which the real solver has no mate. */
  public boolean hasOpenIntegerEquation() {
    for (Backlog.Entry<IntVariable> entry : integerFacts.entries) {
      if (entry.fact instanceof Fact.Equation<IntVariable> equation
          && !entry.projected
          && !(equation.y().isFixed()
              && (equation.x().isFixed() || equation.operation() == Operation.DIV))) {
        return true;
      }
    }
    return false;
  }

  boolean mateInReals(LinearForm<RealVariable> form, Relation relation) {
    record(new Fact.Linear<>(form, relation), true);
    return reals.assume(form, relation);
  }

  boolean mateInReals(Fact.Equation<RealVariable> equation) {
    record(equation, true);
    return EquationPosting.postReal(equation);
  }

  boolean mateInIntegers(LinearForm<IntVariable> form, Relation relation) {
    Linears.Normal rounded = Linears.Normal.of(form, relation);
    record(new Fact.Linear<>(rounded.form(), rounded.relation()), false);
    return Linears.post(fd, rounded);
  }

  boolean mateInIntegers(Fact.Equation<IntVariable> equation) {
    record(equation, false);
    return EquationPosting.postInteger(equation);
  }

  private void record(Fact<?> mate, boolean toReals) {
    mates.add(mate);
    // A mate that is trivially true, such as 0 == 0, is not reported.
    if (mate instanceof Fact.Linear<?> linear
        && linear.form().isConstant()
        && linear.relation().holds(linear.form().constant().signum())) {
      return;
    }
    if (listener != null) {
      listener.projected(mate, toReals, origin);
    }
    engine.statistics().countMate();
  }
}
