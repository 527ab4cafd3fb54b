package dev.trestle.search.task;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.search.Witness;
import dev.trestle.real.simplex.Bound;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a search that works from formulas is to solve.
 *
 * @param given the objective, which has that sort, or null for any one solution
 * @param wanted the numbers whose values a solution has
 */
public record Task(
    SearchRequest request,
    List<TermNode> formulas,
    Sort sort,
    @Nullable TermNode given,
    boolean maximizes,
    List<? extends TermNode> wanted) {

  /** The real term to minimise, or null. */
  public @Nullable TermNode objective() {
    TermNode real = given == null || sort == Sort.REAL ? given : Exprs.toReal(given);
    return real != null && maximizes ? Exprs.negate(Sort.REAL, real) : real;
  }

  /** The values of the wanted numbers at a solution. */
  public List<Witness.Value> wantedAt(List<Witness.Value> values, Evaluation evaluation) {
    return wanted.stream()
        .map(
            number ->
                number instanceof Unknown unknown
                    ? values.get(unknown.index())
                    : Witness.Value.exactly(((Numeral) evaluation.of(number)).value()))
        .toList();
  }

  /** The task over the present state of a mediator. */
  public static Task at(
      Mediator mediator,
      Sort sort,
      @Nullable TermNode objective,
      boolean maximizes,
      List<? extends TermNode> wanted) {
    List<Unknown> unknowns = mediator.unknowns();
    // Labeling and locating narrow the stores without a formula.
    List<TermNode> formulas = new ArrayList<>();
    unknowns.forEach(unknown -> formulas.add(domain(mediator, unknown)));
    mediator.log().forEach(posted -> formulas.add(posted.formula()));
    return new Task(free(unknowns), formulas, sort, objective, maximizes, wanted);
  }

  public static SearchRequest free(List<Unknown> unknowns) {
    return new SearchRequest(unknowns, List.of(), List.of(), true, false, Map.of(), null);
  }

  private static TermNode domain(Mediator mediator, Unknown unknown) {
    return unknown.sort() == Sort.INT
        ? Formulas.member(unknown, mediator.integer(unknown).domain())
        : Formulas.and(
            bound(unknown, mediator.real(unknown).lower(), -1),
            bound(unknown, mediator.real(unknown).upper(), 1));
  }

  private static TermNode bound(Unknown real, @Nullable Bound bound, int side) {
    return bound == null
        ? Compound.TRUE
        : Formulas.compare(
            Sort.REAL,
            real,
            (bound.strict() ? Relation.LT : Relation.LE).scaledBy(side),
            Numeral.of(bound.value()));
  }
}
