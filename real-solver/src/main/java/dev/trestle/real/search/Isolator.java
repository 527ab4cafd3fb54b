package dev.trestle.real.search;

import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encloses all the solutions of the real constraints in small boxes, by branch and prune with
 * interval Newton. It works breadth first, so that what it cannot finish it leaves evenly coarse.
 */
public final class Isolator {
  /** The room around a range, as a part of its magnitude. */
  private static final double RELATIVE_PADDING = 1e-14;

  /** The least room around a range that is not yet tight. */
  private static final double ABSOLUTE_PADDING = 1e-15;

  /** A box is not split beyond this, where doubles end. */
  private static final double MAX_SPLIT = 1e300;

  /** An interval of this relative width needs no tightening. */
  private static final double NARROW_ENOUGH = 1e-13;

  private static final int BOXES_TO_LOCATE = 6000;
  private static final int BOXES_TO_TIGHTEN = 200;
  private static final int NEWTON_STEPS = 8;
  private static final double SCATTER = 1e-6;

  private final RealStore store;

  /** The targets, and after them the other operands. A box has an interval for each. */
  private final List<RealVariable> variables;

  private final int targets;

  private BooleanSupplier refuted = () -> false;

  private Isolator(RealStore store, List<RealVariable> wanted) {
    this.store = store;
    this.targets = wanted.size();
    this.variables = new ArrayList<>(wanted);
    operands(store).stream().filter(operand -> !wanted.contains(operand)).forEach(variables::add);
  }

  private static List<RealVariable> operands(RealStore store) {
    return store.pending().stream()
        .flatMap(constraint -> constraint.operands().stream())
        .distinct()
        .toList();
  }

  /**
   * Boxes over the targets that hold every solution, apart from each other and in ascending order.
   *
   * @param refuted may know by other means that the present intervals hold no solution
   */
  public static List<List<Interval>> locate(
      RealStore store, List<RealVariable> targets, BooleanSupplier refuted) {
    Isolator isolator = new Isolator(store, targets);
    isolator.refuted = refuted;
    List<List<Interval>> clusters =
        merge(
            store,
            isolator.explore(store.pending().isEmpty() ? 1 : BOXES_TO_LOCATE),
            UnaryOperator.identity());
    // Rounding scatters the boxes around a multiple root, so those are gathered from further away.
    Map<Boolean, List<List<Interval>>> byKind =
        clusters.stream()
            .collect(Collectors.partitioningBy(box -> holdsOneAtMost(store, targets, box)));
    List<List<Interval>> scattered =
        merge(
            store,
            byKind.getOrDefault(false, List.of()),
            range ->
                range.isFinite()
                    ? range.plus(
                        new Interval(-SCATTER, SCATTER)
                            .times(Interval.point(1 + range.magnitude())))
                    : range);
    List<List<Interval>> boxes =
        merge(
            store,
            Stream.concat(byKind.getOrDefault(true, List.of()).stream(), scattered.stream())
                .toList(),
            UnaryOperator.identity());
    boxes.sort(Isolator::compare);
    return boxes;
  }

  /** Narrows the operands: to the hull of the solutions if those are isolated, else by shaving. */
  public static boolean tighten(RealStore store) {
    List<RealVariable> operands = operands(store);
    if (store.delaysNonlinear()
        || operands.stream()
            .allMatch(
                operand ->
                    operand.interval().width() <= NARROW_ENOUGH * operand.interval().magnitude()
                        && operand.interval().isFinite())
        || !store.checkLinear()) {
      return true;
    }
    if (!new SmoothSystem(store).isSquare()) {
      return Contraction.shave(store, operands);
    }
    Optional<List<Interval>> hull =
        new Isolator(store, operands).explore(BOXES_TO_TIGHTEN).stream().reduce(Isolator::hull);
    Nonlinear cause = store.pending().get(0);
    return hull.isPresent()
        && IntStream.range(0, operands.size())
            .allMatch(i -> store.intervals().narrow(operands.get(i), hull.get().get(i), cause))
        && store.engine().propagate();
  }

  /** The solution in a tight box, if there is at most one and it is made of simple fractions. */
  public static @Nullable List<Rational> exactPoint(
      RealStore store, List<RealVariable> targets, List<Interval> box) {
    List<Rational> point = box.stream().map(Interval::simplest).toList();
    boolean solves =
        holdsOneAtMost(store, targets, box)
            && store
                .engine()
                .tentatively(
                    () -> {
                      store.shortenFractions();
                      return IntStream.range(0, point.size())
                              .allMatch(
                                  i -> store.assume(targets.get(i), Relation.EQ, point.get(i)))
                          && store.engine().propagate()
                          && store.pending().isEmpty();
                    });
    return solves ? point : null;
  }

  private static boolean holdsOneAtMost(
      RealStore store, List<RealVariable> targets, List<Interval> box) {
    return box.stream().allMatch(Interval::isTight)
        && store
            .engine()
            .tentatively(
                () ->
                    enter(store, targets, box)
                        && (targets.stream().allMatch(RealVariable::isFixed) || isRegular(store)));
  }

  private static boolean isRegular(RealStore store) {
    SmoothSystem system = new SmoothSystem(store);
    return system.isSquare() && Krawczyk.hasOneRootAround(system, system.box());
  }

  private static boolean enter(RealStore store, List<RealVariable> variables, List<Interval> box) {
    return IntStream.range(0, box.size()).allMatch(i -> store.assume(variables.get(i), box.get(i)))
        && store.engine().propagate();
  }

  private List<List<Interval>> explore(int budget) {
    List<List<Interval>> done = new ArrayList<>();
    Deque<List<Interval>> open =
        new ArrayDeque<>(List.of(variables.stream().map(unused -> Interval.ALL).toList()));
    for (int visited = 0; visited < budget && !open.isEmpty(); visited++) {
      store.engine().limits().check();
      List<Interval> box = open.remove();
      store
          .engine()
          .tentatively(
              () ->
                  enter(store, variables, box)
                      && !refuted.getAsBoolean()
                      && Contraction.survivesAtInfinity(store)
                      && newton()
                      && split(open, done));
    }
    done.addAll(open);
    done.replaceAll(box -> box.subList(0, targets));
    return done;
  }

  private boolean newton() {
    for (int step = 0; step < NEWTON_STEPS; step++) {
      SmoothSystem system = new SmoothSystem(store);
      Interval[] box = system.box();
      Interval[] image = system.isSquare() ? Krawczyk.square(system).apply(box) : null;
      boolean progress = false;
      for (int i = 0; image != null && i < system.equations.size(); i++) {
        progress |= box[i].intersect(image[i]).width() < box[i].width() / 2;
        if (!store
            .intervals()
            .narrow(system.parameters.get(i), image[i], system.equations.get(i))) {
          return false;
        }
      }
      if (!store.engine().propagate()) {
        return false;
      }
      if (!progress) {
        break;
      }
    }
    return true;
  }

  private boolean split(Deque<List<Interval>> open, List<List<Interval>> done) {
    List<Interval> box = variables.stream().map(RealVariable::interval).toList();
    int widest = -1;
    boolean targetsTight = box.subList(0, targets).stream().allMatch(Interval::isTight);
    for (int i = 0; i < box.size() && !targetsTight; i++) {
      boolean splittable = !box.get(i).isTight() && box.get(i).abs().low() < MAX_SPLIT;
      if (splittable
          && (widest < 0
              || Splitting.relativeWidth(box.get(i)) > Splitting.relativeWidth(box.get(widest)))) {
        widest = i;
      }
    }
    if (widest < 0) {
      return done.add(box);
    }
    double cut = Splitting.cutPoint(box.get(widest)).doubleValue();
    for (Interval half : List.of(Interval.atMost(cut), Interval.atLeast(cut))) {
      List<Interval> part = new ArrayList<>(box);
      part.set(widest, box.get(widest).intersect(half));
      open.add(part);
    }
    return true;
  }

  private static List<List<Interval>> merge(
      RealStore store, List<List<Interval>> boxes, UnaryOperator<Interval> reach) {
    List<List<Interval>> clusters = new ArrayList<>();
    for (List<Interval> box : boxes) {
      store.engine().limits().check();
      List<Interval> grown = box;
      for (int i = 0; i < clusters.size(); i++) {
        if (compare(grown.stream().map(reach).toList(), clusters.get(i)) == 0) {
          grown = hull(grown, clusters.remove(i));
          i = -1;
        }
      }
      clusters.add(grown);
    }
    return clusters;
  }

  private static List<Interval> hull(List<Interval> a, List<Interval> b) {
    return IntStream.range(0, a.size()).mapToObj(i -> a.get(i).hull(b.get(i))).toList();
  }

  /** By the first coordinate in which the boxes are apart, and zero if there is none. */
  private static int compare(List<Interval> a, List<Interval> b) {
    for (int i = 0; i < a.size(); i++) {
      if (padded(padded(padded(a.get(i)))).intersect(b.get(i)).isEmpty()) {
        return Double.compare(a.get(i).low(), b.get(i).low());
      }
    }
    return 0;
  }

  /** A little more room, which a proof of existence inside the box needs. */
  public static Interval padded(Interval range) {
    double pad =
        range.isFinite()
            ? Math.max(range.isTight() ? 0 : ABSOLUTE_PADDING, RELATIVE_PADDING * range.magnitude())
                + Double.MIN_NORMAL * (1 << 20)
            : 0;
    return range.plus(new Interval(-pad, pad));
  }
}
