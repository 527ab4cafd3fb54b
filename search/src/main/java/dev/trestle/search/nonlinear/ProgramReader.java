package dev.trestle.search.nonlinear;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads formulas as the smooth programmes of their cases. A disjunction makes a case of each part,
 * and a maximum of each side, unless a variable above both sides can stand in for it.
 */
public final class ProgramReader {
  private static final int MAX_CASES = 64;

  /**
   * What is to be read.
   *
   * @param unknowns all that the formulas and the cost mention; they become the first variables,
   *     and the outputs
   */
  public record Source(List<Unknown> unknowns, List<TermNode> formulas, TermNode cost) {}

  private final Source source;
  private final Limits limits;
  private final ProgramBuilder builder = new ProgramBuilder();
  private final IdentityHashMap<TermNode, LinearForm<Expression>> forms = new IdentityHashMap<>();
  private @Nullable Polarities polarities;
  private @Nullable Set<Unknown> positive;

  /** The choices of this case as far as they were given, and the cases that are left. */
  private final List<Integer> choices;

  private final Deque<List<Integer>> waiting;
  private int chosen;
  private boolean readable = true;

  private ProgramReader(
      Source source, List<Integer> choices, Deque<List<Integer>> waiting, Limits limits) {
    this.source = source;
    this.choices = new ArrayList<>(choices);
    this.waiting = waiting;
    this.limits = limits;
  }

  /** Null if something is not smooth arithmetic, or if there are too many cases. */
  public static @Nullable List<NonlinearProgram> cases(Source source, Limits limits) {
    List<NonlinearProgram> cases = new ArrayList<>();
    Deque<List<Integer>> waiting = new ArrayDeque<>(List.of(List.of()));
    while (!waiting.isEmpty()) {
      NonlinearProgram program = new ProgramReader(source, waiting.pop(), waiting, limits).read();
      if (program == null || cases.size() + waiting.size() >= MAX_CASES) {
        return null;
      }
      cases.add(program);
    }
    return cases;
  }

  private int choose(int options) {
    if (chosen == choices.size()) {
      for (int option = options - 1; option > 0 && readable; option--) {
        waiting.push(Stream.concat(choices.stream(), Stream.of(option)).toList());
        readable = waiting.size() < MAX_CASES;
      }
      choices.add(0);
    }
    return choices.get(chosen++);
  }

  private @Nullable NonlinearProgram read() {
    List<LinearForm<Expression>> outputs =
        source.unknowns.stream()
            .map(unknown -> builder.newVariable(unknown.sort() == Sort.INT))
            .toList();
    for (int j = 0; j < outputs.size(); j++) {
      forms.put(source.unknowns.get(j), outputs.get(j));
    }
    Deque<TermNode> work = new ArrayDeque<>(source.formulas);
    while (!work.isEmpty() && readable) {
      limits.check();
      require(work.remove(), work);
    }
    LinearForm<Expression> cost = difference(source.cost, Numeral.of(0));
    return readable ? builder.build(cost, outputs) : null;
  }

  private void require(TermNode formula, Deque<TermNode> work) {
    if (formula instanceof Comparison comparison) {
      builder.require(
          difference(comparison.operand(0), comparison.operand(1)), comparison.relation());
    } else if (formula instanceof Member member) {
      Span span = member.set().chunks().get(choose(member.set().chunks().size()));
      LinearForm<Expression> value = difference(member.operand(0), Numeral.of(0));
      if (span.low().isFinite()) {
        builder.require(value.plus(span.low().toRational().negate()), Relation.GE);
      }
      if (span.high().isFinite()) {
        builder.require(value.plus(span.high().toRational().negate()), Relation.LE);
      }
    } else if (formula instanceof Bridging bridging) {
      work.push(bridging.comparisons());
    } else if (formula instanceof Formula) {
      List<TermNode> all = Formulas.split(formula, Connective.Kind.AND);
      List<TermNode> any = Formulas.split(formula, Connective.Kind.OR);
      readable &= all.size() > 1 || any.size() > 1;
      work.addAll(all.size() > 1 ? all : List.of(any.get(choose(any.size()))));
    } else {
      builder.require(
          LinearForm.constant(Rational.ZERO), formula == Compound.TRUE ? Relation.EQ : Relation.NE);
    }
  }

  private LinearForm<Expression> difference(TermNode left, TermNode right) {
    for (TermNode side : List.of(left, right)) {
      for (Node node : Graphs.bottomUp(side)) {
        readable &= node instanceof Unknown || node instanceof Sum || node instanceof Apply;
        if (readable && node instanceof Apply apply && !forms.containsKey(node)) {
          forms.put(node, translate(apply));
        }
      }
    }
    return linearize(left, right);
  }

  private LinearForm<Expression> linearize(TermNode left, TermNode right) {
    return readable
        ? Sum.linearize(left, right, leaf -> requireNonNull(forms.get(leaf)))
        : LinearForm.constant(Rational.ZERO);
  }

  private LinearForm<Expression> operand(TermNode term) {
    return forms.containsKey(term) ? forms.get(term) : linearize(term, Numeral.of(0));
  }

  private LinearForm<Expression> translate(Apply apply) {
    LinearForm<Expression> x = operand(apply.operand(0));
    LinearForm<Expression> y = apply.operands().size() > 1 ? operand(apply.operand(1)) : x;
    LinearForm<Expression> value =
        switch (apply.operation()) {
          case ABS -> extreme(apply, x, x.negate(), 1);
          case MAX -> extreme(apply, x, y, 1);
          case MIN -> extreme(apply, x, y, -1);
          default ->
              SmoothOperations.apply(apply, x, y, () -> isPositive(apply.operand(0)), builder);
        };
    readable &= value != null;
    return value != null ? value : LinearForm.constant(Rational.ZERO);
  }

  /** The greater of two forms, or for a negative side the less. */
  private LinearForm<Expression> extreme(
      Apply apply, LinearForm<Expression> x, LinearForm<Expression> y, int side) {
    polarities =
        polarities != null
            ? polarities
            : new Polarities(source.formulas, source.cost, this::isPositive);
    LinearForm<Expression> result =
        polarities.mayExceed(apply, side) ? builder.newVariable(false) : choose(2) == 0 ? x : y;
    builder.require(result.minus(x), Relation.GE.scaledBy(side));
    builder.require(result.minus(y), Relation.GE.scaledBy(side));
    return result;
  }

  /** Whether a term is an unknown that a comparison with a number keeps above zero. */
  private boolean isPositive(TermNode term) {
    if (positive == null) {
      positive = new HashSet<>();
      for (TermNode formula : source.formulas) {
        for (TermNode part : Formulas.split(formula, Connective.Kind.AND)) {
          notePositive(part, positive);
        }
      }
    }
    return term instanceof Unknown unknown && positive.contains(unknown);
  }

  private static void notePositive(TermNode formula, Set<Unknown> found) {
    for (int k = 0; k < 2; k++) {
      if (formula instanceof Comparison comparison
          && comparison.operand(k) instanceof Unknown unknown
          && comparison.operand(1 - k) instanceof Numeral least) {
        Relation relation = k == 0 ? comparison.relation() : comparison.relation().mirrored();
        if (!relation.holds(-1) && least.value().signum() >= (relation.isStrict() ? 0 : 1)) {
          found.add(unknown);
        }
      }
    }
  }
}
