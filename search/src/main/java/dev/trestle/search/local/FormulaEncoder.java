package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Gives each node of a formula a cell. A formula's cell is 1 where it holds, and else 0. */
final class FormulaEncoder {
  /** A strict inequality of reals must hold by this much. */
  static final double STRICTNESS = 1e-5;

  /** What an exact evaluation costs for each node, in steps of a tight loop. */
  private static final int EXACT_EFFORT = 40;

  private static final double INFINITY = NetworkBuilder.INFINITY;

  private final NetworkBuilder builder;
  private final IdentityHashMap<TermNode, Cell> known = new IdentityHashMap<>();

  FormulaEncoder(NetworkBuilder builder) {
    this.builder = builder;
  }

  void require(TermNode root) {
    Deque<TermNode> pending = new ArrayDeque<>(List.of(root));
    while (!pending.isEmpty()) {
      TermNode formula = pending.pop();
      if (formula instanceof Connective all && all.kind() == Connective.Kind.AND) {
        pending.addAll(all.operands());
      } else if (formula instanceof Comparison comparison) {
        if (!define(comparison, 0) && !define(comparison, 1)) {
          comparison.operands().forEach(this::cellOf);
          compare(comparison);
        }
      } else {
        builder.terms().add(1, cellOf(formula)).between(1, INFINITY);
      }
    }
  }

  /** Lets the variable on one side of an equation follow the operation on the other. */
  private boolean define(Comparison comparison, int side) {
    if (comparison.relation() != Relation.EQ
        || !(comparison.operand(side) instanceof Unknown result)
        || !(comparison.operand(1 - side) instanceof Apply apply)) {
      return false;
    }
    apply.operands().forEach(this::cellOf);
    Definition function = operation(apply);
    double[] range = range(apply.operation(), function.inputs());
    builder.equate(new ShiftedCell(cellOf(result), 0), function, range[0], range[1]);
    return true;
  }

  Cell cellOf(TermNode root) {
    if (root instanceof Node && !(root instanceof Unknown) && !known.containsKey(root)) {
      for (Node node : Graphs.bottomUp(root)) {
        if (!(node instanceof Unknown) && !known.containsKey(node)) {
          known.put(node, encode(node));
        }
      }
    }
    return encoded(root);
  }

  private Cell encoded(TermNode term) {
    if (term instanceof Unknown unknown) {
      return builder.cells.get(unknown.index());
    }
    if (term instanceof Numeral numeral) {
      return builder.constant(numeral.value().doubleValue());
    }
    return term instanceof Node
        ? requireNonNull(known.get(term))
        : builder.constant(term == Compound.TRUE ? 1 : 0);
  }

  private Cell[] operands(Node node) {
    return node.operands().stream().map(this::encoded).toArray(Cell[]::new);
  }

  private Cell encode(Node node) {
    if (node instanceof Sum sum) {
      NetworkBuilder.Terms terms = builder.terms();
      for (int k = 0; k < sum.operands().size(); k++) {
        terms.add(sum.factor(k).doubleValue(), encoded(sum.operand(k)));
      }
      return terms.toCell();
    }
    if (node instanceof Indicator
        || node instanceof Flag
        || (node instanceof Apply apply && apply.operation() == Operation.TO_REAL)) {
      return encoded(node.operand(0));
    }
    if (node instanceof Apply apply) {
      double[] range = range(apply.operation(), operands(apply));
      double high = range[1] > range[0] ? range[1] : range[0] + 1;
      return builder.newCell(apply.sort() == Sort.INT, range[0], high, operation(apply));
    }
    if (node instanceof Enclosed enclosed) {
      return builder.constant(enclosed.estimate().middle());
    }
    if (node instanceof Comparison comparison) {
      return truthOf(compare(comparison));
    }
    return node instanceof Connective connective ? connect(connective) : evaluated(node);
  }

  /** The search stays where each operation is defined, even one under a disjunction. */
  private Definition operation(Apply apply) {
    if (apply.condition() != Compound.TRUE) {
      require(apply.condition());
    }
    return new OperationDefinition(apply.operation(), operands(apply));
  }

  private static double[] range(Operation operation, Cell[] operands) {
    Cell x = operands[0];
    Cell y = operands[operands.length - 1];
    return switch (operation) {
      case TIMES -> {
        double[] corners = {x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high};
        Arrays.sort(corners);
        yield new double[] {corners[0], corners[3]};
      }
      case ABS -> new double[] {0, Math.max(-x.low, x.high)};
      case MIN -> new double[] {Math.min(x.low, y.low), Math.min(x.high, y.high)};
      case MAX -> new double[] {Math.max(x.low, y.low), Math.max(x.high, y.high)};
      default -> new double[] {-INFINITY, INFINITY};
    };
  }

  private SoftRow compare(Comparison comparison) {
    Cell[] sides = operands(comparison);
    NetworkBuilder.Terms difference = builder.terms().add(1, sides[0]).add(-1, sides[1]);
    double margin = comparison.sort() == Sort.INT ? 1 : STRICTNESS;
    SoftRow constraint =
        switch (comparison.relation()) {
          case EQ, NE -> difference.equalTo(0);
          case LE -> difference.atMost(0);
          case LT -> difference.atMost(-margin);
          case GE -> difference.between(0, INFINITY);
          case GT -> difference.between(margin, INFINITY);
        };
    constraint.isNegated = comparison.relation() == Relation.NE;
    return constraint;
  }

  /** Turns a constraint into the definition of a cell that says whether it holds. */
  private Cell truthOf(SoftRow constraint) {
    Cell truth = builder.newCell(true, 0, 1);
    constraint.guardBy(truth, 1);
    Follower.attach(truth, List.of(constraint), 1);
    return truth;
  }

  private Cell connect(Connective connective) {
    Cell[] parts = operands(connective);
    return switch (connective.kind()) {
      case AND -> builder.newCell(true, 0, 1, new OperationDefinition(Operation.MIN, parts));
      case OR -> builder.newCell(true, 0, 1, new OperationDefinition(Operation.MAX, parts));
      case NOT -> builder.terms().plus(1).add(-1, parts[0]).toCell();
      case IFF -> truthOf(builder.terms().add(1, parts[0]).add(-1, parts[1]).equalTo(0));
    };
  }

  /** Any other formula is evaluated exactly, at the values of its operands. */
  private Cell evaluated(Node formula) {
    Cell[] parts = operands(formula);
    if (formula instanceof Member member) {
      return builder.newCell(
          true,
          0,
          1,
          new Measure(
              parts, 4, () -> member.set().contains(Endpoint.of((long) parts[0].value)) ? 1 : 0));
    }
    DoubleSupplier truth =
        () -> {
          List<TermNode> values = new ArrayList<>(parts.length);
          for (Cell part : parts) {
            // A user's constraint is never shown a value outside a domain.
            if (!part.contains(part.value)) {
              return 0;
            }
            values.add(Numeral.of(Rational.of(part.value)));
          }
          return formula.rebuild(values) == Compound.TRUE ? 1 : 0;
        };
    Cell[] open = Arrays.stream(parts).filter(part -> !part.isFixed()).toArray(Cell[]::new);
    // A global may be evaluated through its decomposition, which is mostly quadratic.
    long nodes = (long) parts.length * (formula instanceof Global ? parts.length : 1);
    return builder.newCell(true, 0, 1, new Measure(open, EXACT_EFFORT * nodes, truth));
  }
}
