package dev.trestle.search.minlp;

import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Views.negatedViewOf;
import static dev.trestle.fd.learning.Views.viewOf;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.spatial.Estimators;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.presolve.Grid;
import dev.trestle.search.presolve.MixedModel;
import dev.trestle.search.presolve.NonlinearTerms;
import dev.trestle.search.presolve.RealBounds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The {@link NonlinearTerms} of a model in one search: the LP column and the grid cell of each node
 * of their graph, and the sides from which each node needs bounding.
 *
 * <p>A <em>side</em> is 1 for bounding a node from below, and -1 for bounding it from above.
 */
final class TermColumns {
  final SpatialOptions options;
  final NonlinearTerms terms;
  final NonlinearProgram graph;

  /** The products, quotients and functions that have columns. */
  final List<Expression> operations;

  private final Columns columns;
  private final EventLog log;
  private final int[] columnOf;
  private final Grid.@Nullable Cell[] cells;

  /** By {@link #slot}, whether the LP could gain by taking a node too low, or too high. */
  private final BitSet wanted = new BitSet();

  /**
   * By {@link #slot}, whether the node is convex in the variables on that side, although its own
   * operation is not.
   */
  private final BitSet whole = new BitSet();

  /** The rows are those of the model, without the equations of the sums. */
  TermColumns(
      MixedModel model,
      Function<Unknown, Variable> reals,
      Columns columns,
      List<RealConstraints.Half> rows,
      SpatialOptions options) {
    this.options = options;
    terms = requireNonNull(model.terms());
    graph = terms.graph();
    this.columns = columns;
    log = columns.log;
    columnOf = new int[graph.nodes().size()];
    cells = new Grid.Cell[columnOf.length];
    Arrays.fill(columnOf, -1);
    for (Expression node : terms.relaxed()) {
      columnOf[node.index()] = reals.apply(terms.real(node)).index();
      cells[node.index()] = model.grid().cell(terms.real(node));
    }
    operations =
        terms.relaxed().stream()
            .filter(node -> node.arity() > 0 && node.kind() != Expression.Kind.SUM)
            .toList();
    findWanted(rows, model.bounds());
  }

  private static int slot(int index, int side) {
    return 2 * index + (side > 0 ? 0 : 1);
  }

  private void findWanted(List<RealConstraints.Half> rows, RealBounds bounds) {
    BitSet pushed = new BitSet();
    push(columns.program.objective(), 1, pushed);
    for (RealConstraints.Half row : rows) {
      push(row.form(), 1, pushed);
      push(row.form(), row.relation() == Relation.EQ ? -1 : 1, pushed);
    }
    Convexity convexity = new Convexity(graph, box(), log.store().engine().limits());
    List<Expression> nodes = terms.relaxed();
    for (int k = nodes.size() - 1; k >= graph.size(); k--) {
      Expression node = nodes.get(k);
      for (int side = -1; side <= 1; side += 2) {
        if (isWanted(node, side)
            || pushed.get(slot(column(node), side))
            || bounds.given(terms.real(node)).end(side) != null) {
          want(node, side, convexity);
        }
      }
    }
  }

  private static void push(LinearForm<Variable> form, int sign, BitSet pushed) {
    form.addends()
        .forEach(
            addend ->
                pushed.set(slot(addend.variable().index(), sign * addend.coefficient().signum())));
  }

  /**
   * Marks a side of a node, and those sides of its operands that follow from the signs of its
   * derivatives.
   */
  private void want(Expression node, int side, Convexity convexity) {
    wanted.set(slot(node.index(), side));
    boolean isSum = node.kind() == Expression.Kind.SUM;
    if (!isSum
        && !isCurved(node, side, atRoot(node.operand(0)))
        && convexity.isConvex(node, side)) {
      whole.set(slot(node.index(), side));
      return;
    }
    for (int k = 0; k < node.arity() && (!isSum || terms.isSum(node)); k++) {
      Interval slope =
          switch (node.kind()) {
            case SUM -> node.factor(k);
            case PRODUCT -> atRoot(node.operand(1 - k));
            case FUNCTION -> node.function().slope(atRoot(node.operand(0)));
            default -> Interval.ALL;
          };
      if (slope.high() > 0) {
        wanted.set(slot(node.operand(k).index(), side));
      }
      if (slope.low() < 0) {
        wanted.set(slot(node.operand(k).index(), -side));
      }
    }
  }

  /** Whether a node is a function that tangents bound on a side, over a range of its operand. */
  static boolean isCurved(Expression node, int side, Interval operand) {
    return node.kind() == Expression.Kind.FUNCTION && node.function().curvedSide(operand) == side;
  }

  /** Whether the LP must be kept from taking a node too low, or for a negative side too high. */
  boolean isWanted(Expression node, int side) {
    return wanted.get(slot(node.index(), side));
  }

  boolean needsWholeTangents(Expression node, int side) {
    return whole.get(slot(node.index(), side));
  }

  /** The column of a node, or -1 if it has none. */
  int column(Expression node) {
    return columnOf[node.index()];
  }

  Grid.@Nullable Cell cell(Expression node) {
    return cells[node.index()];
  }

  /** The view of a cell whose lower bound gives an end, or -1. */
  int view(Estimators.End end) {
    Grid.Cell cell = cell(end.node());
    if (cell == null) {
      return -1;
    }
    return end.side() > 0 ? negatedViewOf(cell.variable()) : viewOf(cell.variable());
  }

  /** Whether the search has moved an end since the root. */
  boolean hasMoved(Estimators.End end) {
    return view(end) >= 0 && log.bound(view(end)) > log.rootLeast(view(end));
  }

  /** Encloses the variables in every solution that is still wanted. */
  Interval[] box() {
    return graph.variables().stream().map(this::atRoot).toArray(Interval[]::new);
  }

  Interval atRoot(Expression node) {
    return range(node, log::rootLeast);
  }

  Interval present(Expression node) {
    return range(node, log::bound);
  }

  /** Where the cell contradicts what else is known, nothing is wanted, and any range will do. */
  private Interval range(Expression node, IntToLongFunction bounds) {
    Grid.Cell cell = cell(node);
    Interval known = columns.atRoot(column(node));
    if (cell == null) {
      return known;
    }
    int view = viewOf(cell.variable());
    Interval own =
        new Interval(
            cell.least(bounds.applyAsLong(view)), -cell.least(bounds.applyAsLong(opposite(view))));
    return known.intersect(own).isEmpty() ? own : known.intersect(own);
  }
}
