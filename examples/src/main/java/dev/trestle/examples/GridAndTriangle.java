package dev.trestle.examples;

import dev.trestle.Constraint;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import java.util.List;

/** Which points of a square grid lie in a triangle? The same as regions.toy. */
public final class GridAndTriangle {
  /** An isosceles triangle with its apex on top. */
  record Triangle(double apexX, double apexY, double base, double height) {
    Constraint contains(RealExpr x, RealExpr y) {
      RealExpr drop = y.minus(apexY);
      RealExpr reach = x.minus(apexX).times(height).times(2);
      return drop.ge(-height)
          .and(drop.times(base).le(reach))
          .and(drop.times(base).le(reach.negate()));
    }
  }

  private GridAndTriangle() {}

  static List<List<Long>> points(Triangle triangle, long side) {
    Model model = new Model();
    IntVar x = model.intVar("x", 0, side);
    IntVar y = model.intVar("y", 0, side);
    model.post(triangle.contains(model.bridge(x), model.bridge(y)));
    model.branchOn(List.of(x, y));
    return model.solutions().map(point -> List.of(point.value(x), point.value(y))).toList();
  }

  public static void main(String[] arguments) {
    // Projection finds the one point among 4 * 10^18 without searching.
    System.out.println(points(new Triangle(1e9, 1e9 + 0.5, 2, 1), 2_000_000_000));
  }
}
