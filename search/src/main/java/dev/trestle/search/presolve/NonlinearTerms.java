package dev.trestle.search.presolve;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.convex.SumOfSquares;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The smooth terms of a flat model, as a graph whose nodes have reals. The rows mention only those
 * reals, so they are linear. The graph is a programme without an objective.
 */
public final class NonlinearTerms {
  /** The remainder of a {@link SumOfSquares} of some nodes. */
  record Remainder(List<Expression> operands, List<Double> errors) {}

  private final NonlinearProgram graph;
  private final Map<Expression, Unknown> reals;
  private final Map<Unknown, Expression> nodes = new HashMap<>();
  private final Map<Expression, Remainder> remainders;

  /** The nodes whose reals are columns. The others are only evaluated at a solution. */
  private final BitSet relaxed = new BitSet();

  NonlinearTerms(
      NonlinearProgram graph,
      Map<Expression, Unknown> reals,
      Map<Expression, Remainder> remainders) {
    this.graph = graph;
    this.reals = reals;
    this.remainders = remainders;
    reals.forEach((node, real) -> nodes.put(real, node));
  }

  public NonlinearProgram graph() {
    return graph;
  }

  public Unknown real(Expression node) {
    return requireNonNull(reals.get(node));
  }

  /** Null for an unknown that is no part of the graph. */
  public @Nullable Expression node(Unknown unknown) {
    return nodes.get(unknown);
  }

  /** The nodes that have a column, each after its operands. */
  public List<Expression> relaxed() {
    return relaxed.stream().mapToObj(graph.nodes()::get).toList();
  }

  boolean lacksColumn(Unknown real) {
    Expression node = nodes.get(real);
    return node != null && !relaxed.get(node.index());
  }

  /**
   * Whether a node is the sum of its operands in the LP. Of a remainder, that has only the range.
   */
  public boolean isSum(Expression node) {
    return node.kind() == Expression.Kind.SUM && !remainders.containsKey(node);
  }

  /** For each such sum that has a column, the form that is zero. */
  public List<LinearForm<Unknown>> sums() {
    return relaxed().stream().filter(this::isSum).map(this::equation).toList();
  }

  private LinearForm<Unknown> equation(Expression sum) {
    return sum.form().rename(this::real).minus(LinearForm.of(real(sum)));
  }

  /** Encloses every node, given the ranges of the variables. */
  Interval[] enclose(Function<Unknown, Interval> ranges) {
    return graph.enclose(
        graph.variables().stream().map(this::real).map(ranges).toArray(Interval[]::new));
  }

  /** One pass up the graph and one down. */
  void narrow(RealBounds bounds) {
    Interval[] values = new Interval[graph.nodes().size()];
    for (Expression node : graph.nodes()) {
      Remainder remainder = remainders.get(node);
      if (node.kind() != Expression.Kind.VARIABLE) {
        bounds.narrow(
            real(node), remainder == null ? node.image(values) : range(remainder, values));
      }
      values[node.index()] = bounds.implied(real(node));
    }
    for (int k = values.length - 1; k >= graph.size(); k--) {
      Expression node = graph.nodes().get(k);
      if (isSum(node)) {
        bounds.narrow(equation(node), Interval.ZERO);
      }
      values[k] = bounds.implied(real(node));
      for (int position = 0;
          node.kind() != Expression.Kind.SUM && position < node.arity();
          position++) {
        bounds.narrow(real(node.operand(position)), node.preimage(position, values));
      }
    }
  }

  private static Interval range(Remainder remainder, Interval[] values) {
    Interval size = Interval.ZERO;
    for (int i = 0; i < remainder.operands.size(); i++) {
      size =
          size.plus(
              values[remainder.operands.get(i).index()].square().times(remainder.errors.get(i)));
    }
    return new Interval(-size.high(), size.high());
  }

  /**
   * Gives columns to the variables, to the nodes whose reals are in use, and to what those need.
   */
  void relax(Predicate<Unknown> isUsed) {
    relaxed.set(0, graph.size());
    for (int k = graph.nodes().size() - 1; k >= graph.size(); k--) {
      Expression node = graph.nodes().get(k);
      relaxed.set(k, relaxed.get(k) || isUsed.test(real(node)));
      for (int i = 0; relaxed.get(k) && !remainders.containsKey(node) && i < node.arity(); i++) {
        relaxed.set(node.operand(i).index());
      }
    }
  }
}
