package dev.trestle.mediator.answer;

import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Posted;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.InRange;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The residual constraints of an answer, as formulas for people to read. They are the posted
 * constraints, simplified by what is known, so no auxiliary variable ever shows.
 */
public final class Residuals {
  private static final double ROOT_WIDTH = 1e-6;

  private final Mediator mediator;

  /** One unknown for each class of merged solver variables: a visible one if there is any. */
  private final Map<Indexed, Unknown> representatives = new HashMap<>();

  /** The same for Booleans, which may share a solver variable with an integer but not a name. */
  private final Map<Indexed, Unknown> booleanRepresentatives = new HashMap<>();

  private final Set<Unknown> visible = new LinkedHashSet<>();

  /** The visible unknowns are those that the reader has names for, in order of preference. */
  public Residuals(Mediator mediator, List<Unknown> visible) {
    this.mediator = mediator;
    for (Unknown unknown : visible) {
      if (canonical(unknown) instanceof Unknown open) {
        this.visible.add(open);
      }
    }
  }

  public Limits limits() {
    return mediator.engine().limits();
  }

  /** The term with known values put in, and one unknown for all that are equal. */
  public TermNode canonical(TermNode term) {
    return Graphs.rewrite(
        term,
        node -> {
          if (node instanceof InRange indexical) {
            return indexical.decomposition();
          }
          if (node instanceof Apply marker && marker.operation() == Operation.VALUE_OF) {
            return marker.operand(0);
          }
          TermNode value =
              node instanceof Unknown || node instanceof Flag ? mediator.peek(node) : node;
          if (!(value instanceof Unknown unknown)) {
            return value;
          }
          return (mediator.isBoolean(unknown) ? booleanRepresentatives : representatives)
              .computeIfAbsent(
                  unknown.sort() == Sort.INT ? mediator.integer(unknown) : mediator.real(unknown),
                  unused -> unknown);
        });
  }

  /** The interval of a real term if it is so narrow that the term may be shown as a number. */
  public @Nullable Interval tightEnclosure(TermNode term) {
    RealVariable variable =
        term instanceof Unknown unknown && unknown.sort() == Sort.REAL
            ? mediator.real(unknown)
            : null;
    Interval range = variable != null ? variable.interval() : Expr.enclosure(term);
    // A double root can be enclosed only to the square root of the precision.
    boolean isRoot =
        variable != null
            && mediator.reals().pending().stream()
                .anyMatch(constraint -> constraint.operands().contains(variable));
    return range != null
            && (range.isTight()
                || (isRoot && range.isFinite() && range.width() <= ROOT_WIDTH * range.magnitude()))
        ? range
        : null;
  }

  /** A proved answer leaves out what has no bearing on the visible unknowns. */
  public List<TermNode> pending(boolean proved) {
    if (proved && visible.stream().allMatch(unknown -> tightEnclosure(unknown) != null)) {
      return List.of();
    }
    List<TermNode> open = openFormulas();
    List<TermNode> shown = projectReals(proved ? connected(open) : open);
    List<TermNode> result = domains(shown);
    result.addAll(shown);
    return result;
  }

  /** The visible unknowns, and those that pending constraints link to them. All are canonical. */
  public Set<Unknown> linked() {
    return linked(openFormulas());
  }

  private Set<Unknown> linked(List<TermNode> formulas) {
    return Graphs.reachable(visible, formulas, unknown -> tightEnclosure(unknown) == null);
  }

  private List<TermNode> openFormulas() {
    List<TermNode> open = new ArrayList<>();
    for (Posted posted : mediator.log()) {
      for (TermNode part :
          Formulas.split(
              Graphs.rewrite(canonical(posted.formula()), this::judge), Connective.Kind.AND)) {
        if (part instanceof Formula formula && !isSaidByDomains(formula)) {
          open.add(part);
        }
      }
    }
    return open;
  }

  /** Decides a comparison or a membership that the bounds or the domains decide. */
  private TermNode judge(Node node) {
    if (node instanceof Member member && member.operand(0) instanceof Unknown unknown) {
      return verdict(node, mediator.integer(unknown).domain(), member.set());
    }
    LinearForm<Unknown> form =
        node instanceof Comparison comparison && comparison.sort() == Sort.INT
            ? linear(comparison)
            : null;
    if (form == null) {
      return node;
    }
    Relation relation = ((Comparison) node).relation();
    if (form.size() == 1) {
      Rational factor = form.coefficient(0);
      return verdict(
          node,
          mediator.integer(form.variable(0)).domain(),
          IntegerSet.satisfying(
              relation.scaledBy(factor.signum()), form.constant().divide(factor).negate()));
    }
    Span span = Linears.span(form.substitute(unknown -> LinearForm.of(mediator.integer(unknown))));
    if (relation.holdsThroughout(span.low().signum(), span.high().signum())) {
      return Compound.TRUE;
    }
    return relation.negated().holdsThroughout(span.low().signum(), span.high().signum())
        ? Compound.FALSE
        : LinearText.comparison(Sort.INT, form, relation);
  }

  private static TermNode verdict(TermNode formula, IntegerSet domain, IntegerSet allowed) {
    IntegerSet common = domain.intersect(allowed);
    return common.isEmpty() || common.equals(domain) ? Compound.of(!common.isEmpty()) : formula;
  }

  private static boolean isSaidByDomains(Formula formula) {
    return formula instanceof Global global
        && global.definition().isSettled(global.rows(global.operands()));
  }

  /** The difference of the two sides, or null if it is not linear in unknowns. */
  private static @Nullable LinearForm<Unknown> linear(Comparison comparison) {
    List<Expr> others = new ArrayList<>();
    LinearForm<Unknown> form =
        Sum.linearize(
            comparison.operand(0),
            comparison.operand(1),
            leaf -> {
              if (leaf instanceof Unknown unknown) {
                return LinearForm.of(unknown);
              }
              others.add(leaf);
              return LinearForm.constant(Rational.ZERO);
            });
    return others.isEmpty() ? form : null;
  }

  private List<TermNode> connected(List<TermNode> formulas) {
    Set<Unknown> reached = linked(formulas);
    return formulas.stream()
        .filter(formula -> Graphs.unknowns(formula).stream().anyMatch(reached::contains))
        .toList();
  }

  private List<TermNode> projectReals(List<TermNode> formulas) {
    List<TermNode> others = new ArrayList<>();
    List<Fact.Linear<Unknown>> linear = new ArrayList<>();
    Set<Unknown> kept = new HashSet<>(visible);
    for (TermNode formula : formulas) {
      LinearForm<Unknown> form =
          formula instanceof Comparison comparison && comparison.sort() == Sort.REAL
              ? linear(comparison)
              : null;
      if (form != null) {
        linear.add(new Fact.Linear<>(form, ((Comparison) formula).relation()));
      } else {
        others.add(formula);
        kept.addAll(Graphs.unknowns(formula));
      }
    }
    for (Fact.Linear<Unknown> fact : new Elimination(linear, kept, limits()).run()) {
      others.add(LinearText.comparison(Sort.REAL, fact.form(), fact.relation()));
    }
    return others;
  }

  private List<TermNode> domains(List<TermNode> formulas) {
    Set<Unknown> mentioned = new LinkedHashSet<>(visible);
    formulas.forEach(formula -> mentioned.addAll(Graphs.unknowns(formula)));
    List<TermNode> domains = new ArrayList<>();
    for (Unknown unknown : mentioned) {
      IntegerSet domain =
          unknown.sort() == Sort.INT && !mediator.isBoolean(unknown)
              ? mediator.integer(unknown).domain()
              : IntegerSet.ALL;
      if (!domain.equals(IntegerSet.ALL)) {
        domains.add(Formulas.member(unknown, domain));
      }
    }
    return domains;
  }
}
