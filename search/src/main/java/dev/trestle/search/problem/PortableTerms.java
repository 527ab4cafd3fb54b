package dev.trestle.search.problem;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Catalogue;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A graph of terms as a list of steps that build it again in another process. */
final class PortableTerms {
  /** Builds one term. It must hold only what can be serialised. */
  @FunctionalInterface
  interface Maker extends Serializable {
    TermNode make(List<TermNode> operands, List<Unknown> unknowns);
  }

  /** Its operands are the results of earlier steps. */
  @SuppressWarnings("ArrayRecordComponent") // It is never changed, and never compared.
  record Step(Maker maker, int[] operands) implements Serializable {}

  private final List<Step> steps = new ArrayList<>();
  private final Map<TermNode, Integer> positions = new HashMap<>();
  private boolean isComplete = true;

  /** Adds a term and all below it, and returns the position of its step. */
  int add(TermNode term) {
    Graphs.bottomUp(term).forEach(this::position);
    return position(term);
  }

  /** Null if some term cannot leave this process, as a user's own propagator cannot. */
  @Nullable List<Step> steps() {
    return isComplete ? steps : null;
  }

  /** Returns the result of each step. */
  static List<TermNode> build(List<Step> steps, List<Unknown> unknowns) {
    List<TermNode> terms = new ArrayList<>();
    for (Step step : steps) {
      terms.add(
          step.maker.make(Arrays.stream(step.operands).mapToObj(terms::get).toList(), unknowns));
    }
    return terms;
  }

  /** The operands of a node have their steps already, unless they are constants. */
  private int position(TermNode term) {
    Integer known = positions.get(term);
    if (known != null) {
      return known;
    }
    int[] operands =
        term instanceof Node node
            ? node.operands().stream().mapToInt(this::position).toArray()
            : new int[0];
    Maker maker = term instanceof Formula formula ? ofFormula(formula) : ofOther(term);
    if (maker == null) {
      isComplete = false;
    } else {
      steps.add(new Step(maker, operands));
    }
    positions.put(term, steps.size() - 1);
    return steps.size() - 1;
  }

  private static @Nullable Maker ofOther(TermNode term) {
    if (term instanceof Numeral numeral) {
      Rational value = numeral.value();
      return (operands, unknowns) -> Numeral.of(value);
    }
    if (term instanceof Unknown unknown) {
      int index = unknown.index();
      return (operands, unknowns) -> unknowns.get(index);
    }
    if (term instanceof Sum sum) {
      Sort sort = sum.sort();
      List<Rational> factors =
          IntStream.range(0, sum.operands().size()).mapToObj(sum::factor).toList();
      return (operands, unknowns) -> Exprs.sum(sort, operands, factors);
    }
    if (term instanceof Apply apply) {
      Operation operation = apply.operation();
      Sort sort = apply.sort();
      return (operands, unknowns) ->
          Exprs.apply(operation, sort, operands.toArray(TermNode[]::new));
    }
    if (term instanceof Indicator) {
      return (operands, unknowns) -> Exprs.indicator(operands.get(0));
    }
    boolean isTrue = term == Compound.TRUE;
    return isTrue || term == Compound.FALSE ? (operands, unknowns) -> Compound.of(isTrue) : null;
  }

  private static @Nullable Maker ofFormula(Formula formula) {
    if (formula instanceof Comparison comparison) {
      Sort sort = comparison.sort();
      Relation relation = comparison.relation();
      return (operands, unknowns) ->
          Formulas.compare(sort, operands.get(0), relation, operands.get(1));
    }
    if (formula instanceof Connective connective) {
      return switch (connective.kind()) {
        case AND -> (operands, unknowns) -> Formulas.all(operands);
        case OR -> (operands, unknowns) -> Formulas.any(operands);
        case NOT -> (operands, unknowns) -> Formulas.not(operands.get(0));
        case IFF -> (operands, unknowns) -> Formulas.iff(operands.get(0), operands.get(1));
      };
    }
    if (formula instanceof Flag) {
      return (operands, unknowns) -> new Flag((Unknown) operands.get(0));
    }
    if (formula instanceof Member member) {
      List<Range> set = Domains.rangesOf(member.set());
      return (operands, unknowns) -> Formulas.member(operands.get(0), Domains.integersIn(set));
    }
    if (formula instanceof Bridging bridge) {
      Rational tolerance = bridge.tolerance();
      return (operands, unknowns) -> Formulas.bridge(operands.get(0), operands.get(1), tolerance);
    }
    return formula instanceof Global global ? ofGlobal(global) : null;
  }

  private static @Nullable Maker ofGlobal(Global global) {
    String name = global.definition().name();
    List<Integer> lengths = global.rows(global.operands()).stream().map(List::size).toList();
    return Catalogue.named(name) == null
        ? null
        : (operands, unknowns) -> {
          List<List<TermNode>> rows = new ArrayList<>();
          int start = 0;
          for (int length : lengths) {
            rows.add(operands.subList(start, start + length));
            start += length;
          }
          return Global.of(requireNonNull(Catalogue.named(name)), rows);
        };
  }
}
