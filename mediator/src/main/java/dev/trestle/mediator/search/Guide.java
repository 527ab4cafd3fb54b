package dev.trestle.mediator.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.mip.PseudoCosts;
import dev.trestle.real.relaxation.Relaxation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Steers a minimisation by the floating-point relaxation, with the bridges held shut so that the
 * exact simplex sleeps. That wakes only to confirm a doubtful prune, and where the guide has
 * nothing more to say: there it leaves the subtree to the exact search.
 */
final class Guide {
  private static final double INTEGRAL = 1e-6;
  private static final int PROBES_PER_NODE = 10;
  private static final int PROBE_STEPS = 25;

  /** Doubles hold every integer up to here, with room for the tolerances. */
  private static final double MAX_MAGNITUDE = 1e12;

  /** A path may be this much longer than there are variables. Past that, it may never end. */
  private static final int SPARE_DEPTH = 1000;

  private final Mediator mediator;
  private final Relaxation relaxation;
  private final LeafCheck leafCheck;
  private final List<IntVariable> integers = new ArrayList<>();
  private final List<RealVariable> twins = new ArrayList<>();
  private final PseudoCosts pseudoCosts;
  private final double[] values;
  private final TrailedLong exact;
  private final TrailedLong depth;

  // The last node.
  private boolean solved;
  private boolean rounded;
  private double objective;

  /** Told the objective of the node that a branch has led to. */
  private @Nullable DoubleConsumer learner;

  Guide(Mediator mediator, Relaxation relaxation, LeafCheck leafCheck) {
    this.mediator = mediator;
    this.relaxation = relaxation;
    this.leafCheck = leafCheck;
    mediator
        .bridges()
        .forEach(
            (integer, twin) -> {
              if (!integer.isFixed()) {
                integers.add(integer);
                twins.add(twin);
              }
            });
    pseudoCosts = new PseudoCosts(integers.size());
    values = new double[integers.size()];
    exact = new TrailedLong(mediator.engine().trail(), 0);
    depth = new TrailedLong(mediator.engine().trail(), 0);
  }

  /** A safe lower bound for the present node, or minus infinity. */
  double bound() {
    solve();
    return relaxation.safeBound();
  }

  private Relaxation.Result solve() {
    relaxation.readBounds();
    for (int i = 0; i < values.length; i++) {
      IntVariable integer = integers.get(i);
      double low = (double) (integer.isSmall() ? integer.min() : integer.span().low().saturated());
      double high =
          (double) (integer.isSmall() ? integer.max() : integer.span().high().saturated());
      relaxation.restrict(
          twins.get(i),
          Math.abs(low) < MAX_MAGNITUDE ? low : Double.NEGATIVE_INFINITY,
          Math.abs(high) < MAX_MAGNITUDE ? high : Double.POSITIVE_INFINITY);
    }
    return relaxation.solve(leafCheck.limit());
  }

  /** The cut of the search: evaluates the node that was just entered. */
  boolean evaluate() {
    DoubleConsumer update = learner;
    learner = null;
    if (exact.get() == 1) {
      return openBridges();
    }
    mediator.bridges().setFlow(Bridges.Flow.NOTHING);
    if (!leafCheck.cutIntegers() || !mediator.engine().propagate()) {
      return false;
    }
    Relaxation.Result result = solve();
    objective = relaxation.objective();
    solved = result != Relaxation.Result.FAILED && Math.abs(objective) < Double.POSITIVE_INFINITY;
    if (update != null && solved) {
      update.accept(objective);
    }
    Observer observer = mediator.engine().statistics().observer();
    if (observer != null) {
      observer.ran(Priority.SIMPLEX, result == Relaxation.Result.PRUNED);
    }
    if (result == Relaxation.Result.PRUNED) {
      return false;
    }
    if (result == Relaxation.Result.DOUBTFUL && !survivesExactly()) {
      return false;
    }
    Arrays.setAll(values, i -> relaxation.value(twins.get(i)));
    solved &= Arrays.stream(values).allMatch(value -> Math.abs(value) < MAX_MAGNITUDE);
    return result != Relaxation.Result.SOLVED || fixByReducedCosts();
  }

  private boolean openBridges() {
    mediator.bridges().setFlow(Bridges.Flow.AS_NEEDED);
    mediator.bridges().wakeAll();
    return leafCheck.cutIntegers() && leafCheck.cutReals();
  }

  private boolean survivesExactly() {
    boolean survives =
        mediator
            .engine()
            .tentatively(
                () -> {
                  relaxation.suggestBasis();
                  return openBridges() && mediator.engine().propagate();
                });
    mediator.bridges().setFlow(Bridges.Flow.NOTHING);
    return survives;
  }

  private boolean fixByReducedCosts() {
    double limit = leafCheck.limit();
    for (int i = 0; i < values.length && Double.isFinite(limit); i++) {
      Interval range =
          integers.get(i).isFixed() ? Interval.ALL : relaxation.safeRange(twins.get(i), limit);
      if (Math.abs(range.low()) < MAX_MAGNITUDE
          && !integers.get(i).atLeast((long) Math.ceil(range.low()))) {
        return false;
      }
      if (Math.abs(range.high()) < MAX_MAGNITUDE
          && !integers.get(i).atMost((long) Math.floor(range.high()))) {
        return false;
      }
    }
    return true;
  }

  private double fraction(int i) {
    return values[i] - Math.floor(values[i]);
  }

  private boolean isFractional(int i) {
    if (Math.min(fraction(i), 1 - fraction(i)) < INTEGRAL || integers.get(i).isFixed()) {
      return false;
    }
    Span span = integers.get(i).span();
    return span.contains(Endpoint.of((long) Math.floor(values[i])))
        && span.contains(Endpoint.of((long) Math.ceil(values[i])));
  }

  /** Branches to raise the bound soonest. Null below the point where the exact search took over. */
  @Nullable Choice prove() {
    return choose(this::mostPromising);
  }

  /** Branches to reach a solution soonest, on whatever is nearest to an integer. */
  @Nullable Choice dive() {
    return choose(
        candidates ->
            Collections.min(
                candidates,
                Comparator.comparingDouble(i -> Math.min(fraction(i), 1 - fraction(i)))));
  }

  private @Nullable Choice choose(ToIntFunction<List<Integer>> selection) {
    if (exact.get() == 1) {
      return null;
    }
    boolean mayRound = !rounded;
    rounded = false;
    depth.set(depth.get() + 1);
    IntVariable open = OpenIntegers.select(mediator.fd());
    if (open == null
        || !solved
        || depth.get() > SPARE_DEPTH + 64L * mediator.fd().variables().size()) {
      return handOver();
    }
    List<Integer> fractional =
        IntStream.range(0, values.length).filter(this::isFractional).boxed().toList();
    if (!fractional.isEmpty()) {
      // An implied integer, such as a slack, becomes whole once the others are.
      List<Integer> free =
          fractional.stream().filter(i -> !mediator.bridges().isImplied(integers.get(i))).toList();
      return split(selection.applyAsInt(free.isEmpty() ? fractional : free));
    }
    if (mayRound && !integers.stream().allMatch(IntVariable::isFixed)) {
      return Choice.among(
          this::roundAll,
          () -> {
            rounded = true;
            return true;
          });
    }
    int position = integers.indexOf(open);
    return Labeler.isBounded(open)
        ? OpenIntegers.around(
            open, position < 0 ? open.span().low() : Endpoint.of(Math.round(values[position])))
        : handOver();
  }

  private Choice handOver() {
    return Choice.among(
        () -> {
          relaxation.suggestBasis();
          exact.set(1);
          return true;
        });
  }

  private boolean roundAll() {
    return IntStream.range(0, values.length)
        .allMatch(i -> integers.get(i).isFixed() || integers.get(i).fix(Math.round(values[i])));
  }

  /** A variable that has no history yet is probed on both sides first. */
  private int mostPromising(List<Integer> candidates) {
    Comparator<Integer> byScore =
        Comparator.comparingDouble(i -> pseudoCosts.score(i, fraction(i)));
    for (int i :
        candidates.stream()
            .filter(i -> pseudoCosts.observations(i) == 0)
            .sorted(byScore.reversed())
            .limit(PROBES_PER_NODE)
            .toList()) {
      pseudoCosts.record(
          i,
          false,
          fraction(i),
          relaxation.probe(
                  twins.get(i), Double.NEGATIVE_INFINITY, Math.floor(values[i]), PROBE_STEPS)
              - objective);
      pseudoCosts.record(
          i,
          true,
          1 - fraction(i),
          relaxation.probe(
                  twins.get(i), Math.ceil(values[i]), Double.POSITIVE_INFINITY, PROBE_STEPS)
              - objective);
    }
    return Collections.max(candidates, byScore);
  }

  private Choice split(int i) {
    long floor = (long) Math.floor(values[i]);
    double fraction = fraction(i);
    double parent = objective;
    BooleanSupplier down =
        () ->
            integers.get(i).atMost(floor)
                && learn(child -> pseudoCosts.record(i, false, fraction, child - parent));
    BooleanSupplier up =
        () ->
            integers.get(i).atLeast(floor + 1)
                && learn(child -> pseudoCosts.record(i, true, 1 - fraction, child - parent));
    return fraction < 0.5
        ? Choice.on(integers.get(i), down, up)
        : Choice.on(integers.get(i), up, down);
  }

  private boolean learn(DoubleConsumer update) {
    learner = update;
    return true;
  }
}
