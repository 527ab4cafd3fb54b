package dev.trestle.real.spatial;

import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.Factorization;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;
import java.util.Arrays;
import java.util.List;

/**
 * Interval constraint propagation (HC4, or FBBT): narrows a box by passes up and down the graph of
 * a programme (Benhamou et al., 1999).
 */
final class Contractor {
  private static final int MAX_PASSES = 12;
  private static final int PASSES_WHILE_UNBOUNDED = 2;

  /** Another pass follows if a variable has shrunk to this share of its width. */
  private static final double PROGRESS = 0.9;

  private final NonlinearProgram program;
  private final Interval[] allowed;
  final List<Factorization> factorizations;
  private Interval[] values = {};

  Contractor(NonlinearProgram program) {
    this.program = program;
    factorizations = Factorization.of(program);
    allowed = new Interval[program.nodes().size()];
    Arrays.fill(allowed, Interval.ALL);
    for (int i = 0; i < program.constraints(); i++) {
      allowed[program.constraint(i).expression().index()] =
          program.constraint(i).range().enclosure();
    }
  }

  /** After a contraction, encloses a node at the solutions that were kept. */
  Interval range(Expression node) {
    return values[node.index()];
  }

  /** Narrows the box in place. Returns false if it has no solution at or below the cutoff. */
  boolean contract(Interval[] box, double cutoff) {
    values = allowed.clone();
    for (int j = 0; j < box.length; j++) {
      values[j] = values[j].intersect(box[j]);
    }
    boolean progress = narrow(program.objective(), Interval.atMost(cutoff));
    if (!progress) {
      return false;
    }
    for (int pass = 0; pass < MAX_PASSES && progress; pass++) {
      for (Expression node : program.nodes()) {
        if (!narrow(node, node.image(values))) {
          return false;
        }
      }
      if (!factorizations.stream().allMatch(this::narrowAll)) {
        return false;
      }
      for (int k = values.length - 1; k >= box.length; k--) {
        if (!narrowOperands(program.nodes().get(k))) {
          return false;
        }
      }
      progress = false;
      for (int j = 0; j < box.length; j++) {
        progress |=
            values[j].width() < PROGRESS * box[j].width()
                || (!values[j].isFinite() && pass < PASSES_WHILE_UNBOUNDED);
        box[j] = values[j];
      }
    }
    return !isOnOpenEnd();
  }

  private boolean isOnOpenEnd() {
    for (int i = 0; i < program.constraints(); i++) {
      Row row = program.constraint(i);
      int k = row.expression().index();
      if ((row.openBelow() && values[k].high() <= allowed[k].low())
          || (row.openAbove() && values[k].low() >= allowed[k].high())) {
        return true;
      }
    }
    return program.nonzero().stream().anyMatch(node -> range(node).magnitude() == 0);
  }

  /** After a contraction, whether what was kept is bounded and away from every open end. */
  boolean isCompact() {
    for (int i = 0; i < program.constraints(); i++) {
      Row row = program.constraint(i);
      int k = row.expression().index();
      if ((i < program.size() && !values[k].isFinite())
          || (row.openBelow() && values[k].low() <= Math.nextUp(allowed[k].low()))
          || (row.openAbove() && values[k].high() >= Math.nextDown(allowed[k].high()))) {
        return false;
      }
    }
    return program.nonzero().stream().noneMatch(node -> range(node).contains(0));
  }

  private boolean narrow(Expression node, Interval range) {
    int k = node.index();
    Interval kept = values[k].intersect(range);
    values[k] =
        k < program.size() && program.integers().get(k)
            ? new Interval(Math.ceil(kept.low()), Math.floor(kept.high()))
            : kept;
    return !values[k].isEmpty();
  }

  private boolean narrowOperands(Expression node) {
    if (node.kind() == Expression.Kind.SUM) {
      return narrowTerms(node);
    }
    for (int k = 0; k < node.arity(); k++) {
      if (!narrow(node.operand(k), node.preimage(k, values))) {
        return false;
      }
    }
    return true;
  }

  private boolean narrowAll(Factorization identity) {
    return narrow(identity.product(), range(identity.left()).times(range(identity.right())))
        && narrowFactor(identity.left(), identity.right(), identity.product())
        && narrowFactor(identity.right(), identity.left(), identity.product());
  }

  private boolean narrowFactor(Expression factor, Expression other, Expression product) {
    return narrow(factor, range(product).factorsWithin(range(other), range(factor)));
  }

  private boolean narrowTerms(Expression sum) {
    Interval[] terms = new Interval[sum.arity()];
    Interval[] after = new Interval[terms.length + 1];
    after[terms.length] = sum.factor(terms.length);
    for (int k = terms.length - 1; k >= 0; k--) {
      terms[k] = sum.factor(k).times(range(sum.operand(k)));
      after[k] = after[k + 1].plus(terms[k]);
    }
    Interval rest = range(sum);
    for (int k = 0; k < terms.length && !range(sum).contains(after[0]); k++) {
      Interval room = rest.minus(after[k + 1]);
      if (!room.contains(terms[k])
          && !narrow(sum.operand(k), room.factorsWithin(sum.factor(k), range(sum.operand(k))))) {
        return false;
      }
      rest = rest.minus(terms[k]);
    }
    return true;
  }
}
