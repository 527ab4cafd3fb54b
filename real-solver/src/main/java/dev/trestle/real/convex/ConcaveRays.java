package dev.trestle.real.convex;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;

/**
 * Looks for a direction that linear constraints never stop, and along which a quadratic objective
 * curves down. It tries the axes, and the diagonals of the products.
 */
public final class ConcaveRays {
  private final NonlinearProgram program;

  private ConcaveRays(NonlinearProgram program) {
    this.program = program;
  }

  /** Whether it finds one. The programme is then unbounded if it has a solution. */
  public static boolean exist(NonlinearProgram program, Quadratic objective) {
    if (!objective.rest().isConstant()
        || !program.nonzero().isEmpty()
        || !program.rows().stream().allMatch(row -> row.expression().isLinear())) {
      return false;
    }
    ConcaveRays rays = new ConcaveRays(program);
    for (Expression x : program.variables()) {
      Rational own = objective.hessianRow(x.index()).coefficientOf(x);
      for (LinearForm.Addend<Expression> entry : objective.hessianRow(x.index()).addends()) {
        Expression y = entry.variable();
        Rational other = objective.hessianRow(y.index()).coefficientOf(y);
        boolean isAxis = x.index() == y.index();
        Rational curvature =
            isAxis
                ? own
                : own.add(other).subtract(entry.coefficient().abs().multiply(Rational.of(2)));
        LinearForm<Expression> direction =
            LinearForm.of(x)
                .plus(LinearForm.of(y), Rational.of(isAxis ? 0 : -entry.coefficient().signum()));
        if (curvature.signum() < 0 && (rays.isFree(direction) || rays.isFree(direction.negate()))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isFree(LinearForm<Expression> direction) {
    return direction.variables().stream()
            .allMatch(x -> allows(program.constraint(x.index()), direction))
        && program.rows().stream().allMatch(row -> allows(row, direction));
  }

  private static boolean allows(Row row, LinearForm<Expression> direction) {
    int sign = direction.valueAt(row.expression().form()::coefficientOf).signum();
    return sign == 0 || row.range().end(sign) == null;
  }
}
