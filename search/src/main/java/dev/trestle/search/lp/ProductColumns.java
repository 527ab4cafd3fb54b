package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Views.viewOf;

import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.cuts.ProductGraph;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram;
import java.util.ArrayList;
import java.util.List;

/** Finds the columns of the products of integers in an LP, and gives the secants of its squares. */
public final class ProductColumns {
  /** A square must be too low by this much, and by this part of itself, to get a secant. */
  private static final double LEAST_ERROR = 1e-6;

  /** {@code square = root * root}, by columns. */
  private record SquareColumns(int root, int square) {}

  private final Presolved presolved;
  private final Columns columns;
  private final List<SquareColumns> squares = new ArrayList<>();

  /** The rows of the LP must have been built. */
  ProductColumns(Presolved presolved, Columns columns) {
    this.presolved = presolved;
    this.columns = columns;
    for (FlatModel.SquareOf each : presolved.squares()) {
      int root = columns.find(viewOf(each.root()));
      int square = columns.find(viewOf(each.square()));
      if (root >= 0 && square >= 0) {
        squares.add(new SquareColumns(root, square));
      }
    }
  }

  /** The separators for the products of Booleans. */
  public List<Separator> separators() {
    ProductGraph graph = new ProductGraph();
    for (FlatModel.ProductOf product : presolved.products()) {
      ProductGraph.Factor result = factor(product.result());
      ProductGraph.Factor first = factor(product.first());
      ProductGraph.Factor second = factor(product.second());
      if (result.column() >= 0 && first.column() >= 0 && second.column() >= 0) {
        graph.add(result, first, second);
      }
    }
    return graph.separators();
  }

  private ProductGraph.Factor factor(int literal) {
    int term = Inequality.asTerm(presolved.representative(literal));
    return new ProductGraph.Factor(columns.find(term), Columns.isNegated(term));
  }

  /**
   * The form that is at most zero for every whole root, and that is tightest at a value. No whole x
   * lies between k and k + 1, so {@code (x - k) (x - k - 1) >= 0}, which is linear in x and its
   * square.
   */
  static <V extends Indexed> LinearForm<V> secant(V root, V square, double at) {
    Rational below = Rounding.exactly(Math.floor(at));
    Rational above = below.add(Rational.ONE);
    return LinearForm.of(root)
        .times(below.add(above))
        .minus(LinearForm.of(square))
        .plus(below.multiply(above).negate());
  }

  /** The secants that a point violates. */
  List<LpRow> secants(double[] point) {
    List<LpRow> found = new ArrayList<>();
    for (SquareColumns each : squares) {
      double x = point[each.root];
      double k = Math.floor(x);
      if ((2 * k + 1) * x - k * (k + 1) - point[each.square] > LEAST_ERROR * (1 + x * x)) {
        LinearForm<LinearProgram.Variable> form =
            secant(columns.program.variable(each.root), columns.program.variable(each.square), x);
        LpRow row = new LpRow(LpRow.normal(form, Relation.LE), Literals.TRUE);
        row.isCut = true;
        found.add(row);
      }
    }
    columns.log.charge(squares.size() / 4 + 20L * found.size());
    return found;
  }
}
