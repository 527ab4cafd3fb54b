package dev.trestle.real.convex;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a perspective {@code t f(x / t)}, which for a positive linear {@code t} is as convex
 * as {@code f}. Relative entropy is one, and so is the convex hull of a constraint that can be
 * switched off. The second factor must be homogeneous of degree 0 in its linear forms. Each of
 * those over {@code t} is then a variable of {@code f}.
 */
final class Perspective {
  /** A factor with more nodes is not looked into. */
  private static final int MAX_NODES = 200;

  /** The function {@code f} as an objective, and the ranges of its variables. */
  record Base(NonlinearProgram program, List<Interval> box) {}

  /** A node where {@code t} is 1, and its degree of homogeneity. */
  private record Image(LinearForm<Expression> form, Rational degree) {}

  private final Expression scale;
  private final Signs signs;
  private final ProgramBuilder builder = new ProgramBuilder();
  private final List<Interval> box = new ArrayList<>();
  private final Map<Expression, Image> images = new HashMap<>();
  private int visited;

  private Perspective(Expression scale, Signs signs) {
    this.scale = scale;
    this.signs = signs;
  }

  /** Null unless the product of two nodes is a perspective, with the first as its {@code t}. */
  static @Nullable Base of(Expression scale, Expression factor, Signs signs) {
    if (!scale.isLinear() || factor.isLinear() || signs.of(scale) <= 0 || !signs.isNonzero(scale)) {
      return null;
    }
    Perspective perspective = new Perspective(scale, signs);
    if (!perspective.read(factor) || perspective.image(factor).degree.signum() != 0) {
      return null;
    }
    return new Base(
        perspective.builder.build(perspective.image(factor).form, List.of()), perspective.box);
  }

  private Image image(Expression node) {
    return requireNonNull(images.get(node));
  }

  /** Gives a node its image, or returns false if it is not homogeneous. */
  private boolean read(Expression node) {
    if (images.containsKey(node)) {
      return true;
    }
    if (node.isLinear() && node.support().length > 0) {
      images.put(node, new Image(ratio(node), Rational.ONE));
      return true;
    }
    for (int k = 0; k < node.arity(); k++) {
      if (++visited > MAX_NODES || !read(node.operand(k))) {
        return false;
      }
    }
    Rational degree = degree(node);
    if (degree != null) {
      images.put(node, new Image(builder.copy(node, operand -> image(operand).form), degree));
    }
    return degree != null;
  }

  private LinearForm<Expression> ratio(Expression linear) {
    if (linear == scale) {
      return LinearForm.constant(Rational.ONE);
    }
    LinearForm<Expression> ratio = builder.newVariable(false);
    box.add(signs.range(linear).divide(signs.range(scale)));
    if (signs.of(linear) != 0 && signs.isNonzero(linear)) {
      builder.require(ratio, Relation.GT.scaledBy(signs.of(linear)));
    }
    return ratio;
  }

  private @Nullable Rational degree(Expression node) {
    Rational first = node.arity() == 0 ? Rational.ZERO : image(node.operand(0)).degree;
    return switch (node.kind()) {
      case PRODUCT -> first.add(image(node.operand(1)).degree);
      case QUOTIENT -> first.subtract(image(node.operand(1)).degree);
      case FUNCTION ->
          node.function() instanceof Power power
              ? first.multiply(power.exponent())
              : first.signum() == 0 ? first : null;
      default ->
          (first.signum() == 0 || node.form().constant().signum() == 0)
                  && node.form().variables().stream()
                      .allMatch(term -> image(term).degree.equals(first))
              ? first
              : null;
    };
  }
}
