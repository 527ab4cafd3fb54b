package dev.trestle.search.presolve;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.convex.SumOfSquares;
import dev.trestle.real.nlp.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the semidefinite quadratic forms among the products of a row, and puts a {@link
 * SumOfSquares} in the place of each. The row stays the same function, since the remainder is a
 * node too. Product by product, the LP would not see that it is convex.
 */
final class QuadraticForms {
  /** A form in more operands stays as it is, since its squares would be dense. */
  static final int MAX_OPERANDS = 300;

  private final TermReader reader;
  private final Separation separation;

  /** The square of each integer that has needed one. */
  private final Map<Unknown, LinearForm<Unknown>> wholeSquares = new HashMap<>();

  /** What each form with a leading 1 has become. A range is two rows, and the objective a third. */
  private final Map<LinearForm<Expression>, LinearForm<Expression>> known = new HashMap<>();

  QuadraticForms(TermReader reader, Separation separation) {
    this.reader = reader;
    this.separation = separation;
  }

  LinearForm<Unknown> rewrite(LinearForm<Unknown> row) {
    Map<Expression, List<LinearForm.Addend<Expression>>> byOperand = new LinkedHashMap<>();
    for (LinearForm.Addend<Unknown> addend : row.addends()) {
      Expression node = reader.node(addend.variable());
      if (node != null && (node.kind() == Expression.Kind.PRODUCT || node.isSquare())) {
        for (int k = 0; k < node.arity(); k++) {
          byOperand
              .computeIfAbsent(node.operand(k), unused -> new ArrayList<>())
              .add(new LinearForm.Addend<>(node, addend.coefficient()));
        }
      }
    }
    if (byOperand.size() < 2) {
      return row;
    }
    LinearForm.Builder<Unknown> result = new LinearForm.Builder<Unknown>().add(row, Rational.ONE);
    Set<Expression> seen = new HashSet<>();
    for (Expression first : byOperand.keySet()) {
      List<Expression> operands = new ArrayList<>(seen.add(first) ? List.of(first) : List.of());
      LinearForm.Builder<Expression> block = new LinearForm.Builder<>();
      for (int i = 0; i < operands.size(); i++) {
        for (LinearForm.Addend<Expression> term : requireNonNull(byOperand.get(operands.get(i)))) {
          Expression node = term.variable();
          block.add(node, node.operand(0) == operands.get(i) ? term.coefficient() : Rational.ZERO);
          IntStream.range(0, node.arity())
              .mapToObj(node::operand)
              .filter(seen::add)
              .forEach(operands::add);
        }
      }
      if (operands.size() > 1 && operands.size() <= MAX_OPERANDS) {
        LinearForm<Expression> form = block.build();
        LinearForm<Expression> unit = form.times(Rational.ONE.divide(form.coefficient(0)));
        LinearForm<Expression> squares =
            known.computeIfAbsent(unit, unused -> squares(unit, operands));
        result.add(
            squares.substitute(this::inModel).minus(reader.inModel(unit)), form.coefficient(0));
      }
    }
    return result.build();
  }

  /** The square of an integer is an integer too, whose secants are tighter than any tangent. */
  private LinearForm<Unknown> inModel(Expression node) {
    Unknown root = node.isSquare() ? reader.integers.get(node.operand(0)) : null;
    return root == null
        ? reader.inModel(LinearForm.of(node))
        : wholeSquares.computeIfAbsent(root, x -> IntegerProducts.square(x, separation));
  }

  /** The same function as the form, which it is itself if it seems indefinite. */
  private LinearForm<Expression> squares(LinearForm<Expression> form, List<Expression> operands) {
    SumOfSquares squares = SumOfSquares.of(matrix(form, operands));
    if (squares == null) {
      return form;
    }
    LinearForm.Builder<Expression> builder = new LinearForm.Builder<>();
    for (List<Rational> factor : squares.factors()) {
      LinearForm.Builder<Expression> root = new LinearForm.Builder<>();
      for (int i = 0; i < operands.size(); i++) {
        root.add(operands.get(i).form(), factor.get(i));
      }
      builder.add(reader.builder.power(root.build(), 2), Rational.of(squares.sign()));
    }
    LinearForm<Expression> sum = builder.build();
    LinearForm<Expression> rest = form.minus(sum);
    if (rest.size() < 2) {
      return form;
    }
    Expression remainder = reader.builder.node(rest);
    reader.remainders.put(remainder, new NonlinearTerms.Remainder(operands, squares.errors()));
    return sum.plus(LinearForm.of(remainder));
  }

  private static Rational[][] matrix(LinearForm<Expression> form, List<Expression> operands) {
    Map<Expression, Integer> places = new HashMap<>();
    operands.forEach(operand -> places.put(operand, places.size()));
    Rational[][] matrix = new Rational[operands.size()][operands.size()];
    Arrays.stream(matrix).forEach(row -> Arrays.fill(row, Rational.ZERO));
    for (LinearForm.Addend<Expression> term : form.addends()) {
      Expression node = term.variable();
      int i = requireNonNull(places.get(node.operand(0)));
      int j = requireNonNull(places.get(node.operand(node.arity() - 1)));
      Rational half = term.coefficient().divide(Rational.of(2));
      matrix[i][j] = matrix[i][j].add(half);
      matrix[j][i] = matrix[j][i].add(half);
    }
    return matrix;
  }
}
