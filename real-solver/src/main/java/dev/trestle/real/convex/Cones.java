package dev.trestle.real.convex;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import dev.trestle.real.nlp.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises second-order cones: {@code q(x) <= y z}, for a quadratic that is nowhere negative and
 * two linear forms of one sign, which may be the same. The set is convex although {@code q - y z}
 * is not. The convex function {@code sqrt(q + ((y - z) / 2)^2) - |y + z| / 2} has the same sign
 * everywhere, so it can stand in where tangents are drawn.
 */
public final class Cones {
  private static final Rational HALF = Rational.of(1, 2);

  /** {@code rest <= weight * product}, where both factors of the product have a sign. */
  private record Cone(LinearForm<Expression> rest, Expression product, Rational weight, int sign) {}

  private final NonlinearProgram program;
  private final Signs signs;

  public Cones(NonlinearProgram program, Interval[] box, Limits limits) {
    this.program = program;
    signs = new Signs(program, box, limits);
  }

  /**
   * A programme with the same solutions in the box, and the same numbers for its variables and
   * rows, in which each cone is written by its convex function.
   */
  public NonlinearProgram restated() {
    Copy copy = new Copy();
    List<LinearForm<Expression>> outputs = new ArrayList<>();
    List<Row> given = program.rows();
    Cone[] cones = new Cone[given.size()];
    int[] sides = new int[cones.length];
    for (int k = 0; k < 2 * cones.length; k++) {
      int side = k % 2 == 0 ? 1 : -1;
      Row row = given.get(k / 2);
      Rational end = row.range().end(side);
      if (cones[k / 2] == null
          && end != null
          && (row.range().isPoint() || row.range().end(-side) == null)) {
        cones[k / 2] = find(row.expression().form().plus(end.negate()).times(Rational.of(side)));
        sides[k / 2] = side;
      }
    }
    if (Arrays.stream(cones).allMatch(Objects::isNull)) {
      return program;
    }
    for (int i = 0; i < cones.length; i++) {
      outputs.add(
          cones[i] == null
              ? copy.of(given.get(i).expression())
              : copy.function(cones[i])
                  .times(Rational.of(sides[i]))
                  .plus(requireNonNull(given.get(i).range().end(sides[i]))));
    }
    NonlinearProgram twin = copy.builder.build(copy.of(program.objective()), outputs);
    return twin.withRows(
        IntStream.range(0, cones.length)
            .mapToObj(i -> given.get(i).on(twin.outputs().get(i)))
            .toList());
  }

  /**
   * A programme in the same variables with a convex output for each cone among some forms. The
   * output is at most zero wherever its form is.
   */
  public NonlinearProgram functions(List<LinearForm<Expression>> forms) {
    Copy copy = new Copy();
    return copy.builder.build(
        LinearForm.constant(Rational.ZERO),
        forms.stream().map(this::find).filter(Objects::nonNull).map(copy::function).toList());
  }

  /** Null unless {@code form <= 0} is a cone. */
  private @Nullable Cone find(LinearForm<Expression> form) {
    // The factors of the product cannot be in squares of the other side, or that would be
    // indefinite.
    Set<Expression> squared = new HashSet<>();
    for (LinearForm.Addend<Expression> term : form.addends()) {
      if (term.variable().isSquare() && term.coefficient().signum() > 0) {
        squared.add(term.variable().operand(0));
      }
    }
    List<Cone> candidates = new ArrayList<>();
    for (LinearForm.Addend<Expression> term : form.addends()) {
      Expression node = term.variable();
      int sign = term.coefficient().signum() < 0 ? commonSign(node) : 0;
      if (sign != 0 && !squared.contains(node.operand(0)) && !squared.contains(last(node))) {
        candidates.add(new Cone(form, node, term.coefficient().negate(), sign));
      }
    }
    if (candidates.size() != 1) {
      return null;
    }
    Cone cone = candidates.get(0);
    LinearForm<Expression> rest = form.plus(LinearForm.of(cone.product), cone.weight);
    return isNonNegative(rest) ? new Cone(rest, cone.product, cone.weight, cone.sign) : null;
  }

  private boolean isNonNegative(LinearForm<Expression> quadratic) {
    boolean isSumOfSquares =
        signs.ofTerms(quadratic) > 0
            && quadratic.variables().stream()
                .allMatch(term -> term.isSquare() && term.operand(0).isLinear());
    return isSumOfSquares || (quadratic.size() > 1 && signs.ofQuadratic(quadratic) > 0);
  }

  private static Expression last(Expression node) {
    return node.operand(node.arity() - 1);
  }

  /** For a square or a product of linear forms, the sign that both factors have. Otherwise 0. */
  private int commonSign(Expression node) {
    boolean suits =
        (node.isSquare() || node.kind() == Expression.Kind.PRODUCT)
            && node.operand(0).isLinear()
            && last(node).isLinear()
            && signs.of(node.operand(0)) == signs.of(last(node));
    return suits ? signs.of(last(node)) : 0;
  }

  /** The nodes of the programme in a new builder, which are made when the first is asked for. */
  private final class Copy {
    final ProgramBuilder builder = new ProgramBuilder();
    private final List<LinearForm<Expression>> images = new ArrayList<>();

    LinearForm<Expression> of(Expression node) {
      if (images.isEmpty()) {
        images.addAll(builder.copyNodes(program));
      }
      return images.get(node.index());
    }

    LinearForm<Expression> function(Cone cone) {
      LinearForm<Expression> y = of(cone.product.operand(0)).times(HALF);
      LinearForm<Expression> z = of(last(cone.product)).times(HALF);
      LinearForm<Expression> square =
          cone.rest
              .substitute(this::of)
              .times(Rational.ONE.divide(cone.weight))
              .plus(builder.power(y.minus(z), 2));
      return builder.apply(Power.SQUARE_ROOT, square).plus(y.plus(z), Rational.of(-cone.sign));
    }
  }
}
