package dev.trestle.lang.verdict;

import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.exact.Prover;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Decides some formulas again, with reals in the place of chosen integers. */
public final class RealRelaxation {
  private static final Set<Operation> ON_REALS_TOO =
      Set.of(Operation.TIMES, Operation.ABS, Operation.MIN, Operation.MAX, Operation.TO_REAL);

  private final List<Unknown> unknowns;
  private final TermNode conjunction;

  /** The unknowns are all those of the mediator that the formulas were posted to, in order. */
  public RealRelaxation(List<Unknown> unknowns, List<TermNode> formulas) {
    this.unknowns = unknowns;
    this.conjunction = Formulas.all(formulas);
  }

  /** The integers that stand only where a real would make sense too. */
  public List<Unknown> candidates() {
    List<Node> nodes = Graphs.bottomUp(conjunction);
    Set<TermNode> whole = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node node = nodes.get(i);
      if (whole.contains(node) || !hasRealForm(node)) {
        node.operands().stream().filter(RealRelaxation::isInteger).forEach(whole::add);
      }
    }
    Set<Unknown> used = new HashSet<>(Graphs.unknowns(conjunction));
    return unknowns.stream()
        .filter(unknown -> isInteger(unknown) && used.contains(unknown) && !whole.contains(unknown))
        .toList();
  }

  /** Whether the formulas can hold if these candidates are reals. */
  public Verdict verdict(Set<Unknown> relaxed, Limits limits) {
    Mediator mediator = new Mediator(new Settings(true, false), limits);
    unknowns.forEach(mediator::declare);
    // Each node has its like here. That of an integer is a real if there is a relaxed one in it.
    IdentityHashMap<TermNode, TermNode> likes = new IdentityHashMap<>();
    for (Node node : Graphs.bottomUp(conjunction)) {
      likes.put(
          node,
          node instanceof Unknown unknown && relaxed.contains(unknown)
              ? mediator.newUnknown(Sort.REAL)
              : rebuild(node, likes));
    }
    return mediator.post(likes.getOrDefault(conjunction, conjunction))
        ? Prover.verdict(mediator)
        : Verdict.REFUTED;
  }

  private static boolean isInteger(TermNode term) {
    return term instanceof Expr expr && expr.sort() == Sort.INT;
  }

  private static boolean hasRealForm(Node node) {
    return node instanceof Sum
        || node instanceof Comparison
        || node instanceof Member
        || (node instanceof Apply apply
            && (ON_REALS_TOO.contains(apply.operation())
                || (apply.operation() == Operation.INT_POWER
                    && apply.operand(1) instanceof Numeral exponent
                    && exponent.value().signum() > 0)));
  }

  private static TermNode rebuild(Node node, IdentityHashMap<TermNode, TermNode> likes) {
    List<TermNode> operands = new ArrayList<>();
    boolean isRelaxed = false;
    for (TermNode operand : node.operands()) {
      TermNode like = likes.getOrDefault(operand, operand);
      isRelaxed |= isInteger(operand) && !isInteger(like) && like instanceof Expr;
      operands.add(like);
    }
    if (!isRelaxed) {
      return operands.equals(node.operands()) ? node : node.rebuild(operands);
    }
    operands.replaceAll(operand -> isInteger(operand) ? Exprs.toReal(operand) : operand);
    return overReals(node, operands);
  }

  private static TermNode overReals(Node node, List<TermNode> operands) {
    if (node instanceof Sum sum) {
      return Exprs.sum(
          Sort.REAL, operands, IntStream.range(0, operands.size()).mapToObj(sum::factor).toList());
    }
    if (node instanceof Comparison comparison) {
      return Formulas.compare(Sort.REAL, operands.get(0), comparison.relation(), operands.get(1));
    }
    if (node instanceof Member member) {
      return Formulas.any(
          member.set().chunks().stream().map(span -> within(operands.get(0), span)).toList());
    }
    Operation operation = ((Apply) node).operation();
    return operation == Operation.TO_REAL
        ? operands.get(0)
        : Exprs.apply(
            operation == Operation.INT_POWER ? Operation.REAL_POWER : operation,
            Sort.REAL,
            operands.toArray(new TermNode[0]));
  }

  private static TermNode within(TermNode real, Span span) {
    return Formulas.and(
        span.low().isFinite()
            ? Formulas.compare(Sort.REAL, real, Relation.GE, Numeral.of(span.low().toRational()))
            : Compound.TRUE,
        span.high().isFinite()
            ? Formulas.compare(Sort.REAL, real, Relation.LE, Numeral.of(span.high().toRational()))
            : Compound.TRUE);
  }
}
