package dev.trestle.search.local;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.LinearTerms;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Variables;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Fixes enough variables to make every product and function linear, and solves the rest (Berthold
 * and Gleixner, 2014). The values are those of the best solution, and the cover is drawn afresh
 * each time, so the two sides of a product are optimised in turn.
 */
final class Undercover implements Worker {
  /** Values are rounded so, since long fractions slow the exact solver down. */
  private static final MathContext DIGITS = new MathContext(10);

  /** What completing a point may cost for each number of the problem. */
  private static final long COMPLETION_WORK = 100;

  private final HeuristicContext context;
  private final Variables variables;

  /** The operations that are not piecewise linear. */
  private final List<Apply> operations;

  /** By variable, of how many of these it is an operand. */
  private final int[] degrees;

  private final AdaptiveShare share;
  private int attempts;

  private Undercover(HeuristicContext context, List<Apply> operations) {
    this.context = context;
    this.operations = operations;
    variables = context.problem().variables();
    degrees = new int[variables.size()];
    for (Apply operation : operations) {
      for (TermNode operand : operation.operands()) {
        if (LinearTerms.unconverted(operand) instanceof Unknown unknown) {
          degrees[unknown.index()]++;
        }
      }
    }
    share = new AdaptiveShare(0.01, 2, 1e5 + 200.0 * (double) context.problem().size());
  }

  /** It needs a real in an operation. The engine copes with products of integers by itself. */
  static @Nullable Undercover of(HeuristicContext context) {
    List<TermNode> roots = new ArrayList<>(context.problem().formulas());
    TermNode cost = context.problem().nonlinearCost();
    if (cost != null) {
      roots.add(cost);
    }
    List<Apply> operations = new ArrayList<>();
    for (TermNode root : roots) {
      for (Node node : Graphs.bottomUp(root)) {
        if (node instanceof Apply apply && apply.mentionsReals() && !isPiecewiseLinear(apply)) {
          operations.add(apply);
        }
      }
    }
    return operations.isEmpty() ? null : new Undercover(context, operations);
  }

  private static boolean isPiecewiseLinear(Apply apply) {
    return switch (apply.operation()) {
      case ABS, MIN, MAX, TO_REAL, FLOOR, CEILING, ROUND, TRUNC -> true;
      default -> false;
    };
  }

  @Override
  public String name() {
    return "undercover";
  }

  @Override
  public double share() {
    return context.problem().objective() == null && context.best() != null ? 0 : share.value();
  }

  @Override
  public boolean step(long budget) {
    long start = context.work();
    Candidate best = context.best();
    Restriction restriction = new Restriction(context.problem());
    for (TermNode term : cover()) {
      if (term instanceof Unknown unknown) {
        int j = unknown.index();
        Rational value = best != null ? best.exact().get(j).low() : guess(j);
        restriction.fix(j, value);
      }
    }
    attempts++;
    context.charge(10L * operations.size());
    boolean hasImproved = context.solve(restriction, budget).improved();
    share.record(context.work() - start, hasImproved);
    return hasImproved;
  }

  /**
   * Completes a point of another heuristic: its integers and a cover keep their values. Returns
   * whether that gives a new best solution.
   */
  boolean complete(double[] values) {
    Restriction restriction = new Restriction(context.problem());
    for (int j = 0; j < values.length; j++) {
      if (variables.isInteger(j)) {
        restriction.fix(j, Math.round(values[j]));
      }
    }
    for (TermNode term : cover()) {
      if (term instanceof Unknown unknown && !variables.isInteger(unknown.index())) {
        restriction.fix(unknown.index(), inRange(unknown.index(), values[unknown.index()]));
      }
    }
    attempts++;
    return context
        .solve(restriction, COMPLETION_WORK * (context.problem().size() + 1000))
        .improved();
  }

  /** The terms to hold constant, with all that are below them, in a repeatable order. */
  private List<TermNode> cover() {
    Set<TermNode> held = Collections.newSetFromMap(new IdentityHashMap<>());
    List<TermNode> cover = new ArrayList<>();
    // Some covers take one side of all products, and the others mix the sides.
    double bias = attempts < 2 ? 1 - attempts : context.random().nextDouble();
    int next = 0;
    for (Apply apply : operations) {
      List<TermNode> fixed = apply.operands();
      TermNode left = LinearTerms.unconverted(fixed.get(0));
      TermNode right = LinearTerms.unconverted(fixed.get(fixed.size() - 1));
      if (apply.operation() == Operation.TIMES) {
        boolean takesLeft =
            held.contains(left) || (!held.contains(right) && prefers(left, right, bias));
        fixed = List.of(takesLeft ? left : right);
      } else if (apply.operation() == Operation.DIVIDE) {
        fixed = List.of(right);
      }
      fixed.stream().filter(held::add).forEach(cover::add);
      for (; next < cover.size(); next++) {
        if (cover.get(next) instanceof Node node) {
          node.operands().stream().filter(held::add).forEach(cover::add);
        }
      }
    }
    return cover;
  }

  /** A factor that is in more products covers more, but now and then the others get their turn. */
  private boolean prefers(TermNode left, TermNode right, double bias) {
    int lead = Integer.compare(degree(left), degree(right));
    return lead == 0 ? context.random().nextDouble() < bias : (lead > 0) == (attempts % 2 == 0);
  }

  private int degree(TermNode term) {
    return term instanceof Unknown unknown ? degrees[unknown.index()] : 1;
  }

  /** Without a solution: the hint, or in turn the simplest value, the middle and a random one. */
  private Rational guess(int j) {
    double[] hint = context.hint();
    double low = variables.low(j);
    double high = variables.high(j);
    double value = hint != null && attempts < 4 ? hint[j] : Double.NaN;
    if (!Double.isFinite(value) && attempts >= 2) {
      double origin = Double.isFinite(low) ? low : Double.isFinite(high) ? high - 10 : -5;
      double part = attempts < 4 ? 0.5 : context.random().nextInt(17) / 16.0;
      value = origin + part * (Double.isFinite(high - low) ? high - low : 10);
    }
    return inRange(j, value);
  }

  /** A short fraction in the range of a variable, near a value. */
  private Rational inRange(int j, double value) {
    if (!Double.isFinite(value)) {
      return variables.range(j).simplest();
    }
    Rational rounded =
        Rational.of(
            variables.isInteger(j)
                ? BigDecimal.valueOf(Math.rint(value))
                : BigDecimal.valueOf(value).round(DIGITS));
    Range range = variables.range(j);
    Rational end =
        value - variables.low(j) < variables.high(j) - value ? range.lower() : range.upper();
    return range.contains(rounded) ? rounded : end != null ? end : range.simplest();
  }
}
