package dev.trestle.real.mip;

import dev.trestle.number.Rational;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.Range;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A part of the search: the bounds that set it apart from the root, and what is known of it. */
final class Node {
  /** One narrowing, after those that came before it. */
  record Step(int column, double lower, double upper, @Nullable Step earlier) {}

  @Nullable Step path;

  /** A safe lower bound on the objective without its constant. */
  double bound = Double.NEGATIVE_INFINITY;

  int depth;

  /** What stands for the node to an observer, and until it is entered for its parent. */
  @Nullable Object token;

  /** The basis to start from, unless the node is entered straight from its parent. */
  @Nullable BitSet statuses;

  // The branch that made the node, until the pseudo-costs have learnt from it.
  ReliableBranching.@Nullable Split branch;
  boolean up;
  double parentObjective;

  Node child(ReliableBranching.Split split, boolean isUp, double objective) {
    Node child = new Node();
    child.path = narrowed(split, isUp);
    child.bound = bound;
    child.token = token;
    child.depth = depth + 1;
    child.branch = split;
    child.up = isUp;
    child.parentObjective = objective;
    return child;
  }

  /** The path with one side of a split added. */
  Step narrowed(ReliableBranching.Split split, boolean isUp) {
    double floor = Math.floor(split.value());
    return new Step(
        split.column(),
        isUp ? floor + 1 : Double.NEGATIVE_INFINITY,
        isUp ? Double.POSITIVE_INFINITY : floor,
        path);
  }

  /** The bounds that the path puts on each variable. */
  Map<Integer, Range> bounds() {
    Map<Integer, Range> bounds = new HashMap<>();
    for (Step step = path; step != null; step = step.earlier) {
      bounds.merge(step.column, new Range(end(step.lower), end(step.upper)), Range::intersect);
    }
    return bounds;
  }

  private static @Nullable Rational end(double bound) {
    return Double.isFinite(bound) ? Rounding.exactly(bound) : null;
  }
}
