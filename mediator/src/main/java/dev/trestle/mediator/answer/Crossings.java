package dev.trestle.mediator.answer;

import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The bridges and the mate constraints as formulas, for people to read. */
public final class Crossings {
  private final Mediator mediator;
  private final Map<Indexed, Unknown> names = new HashMap<>();

  public Crossings(Mediator mediator) {
    this.mediator = mediator;
    mediator.unknowns().forEach(this::nameFor);
  }

  /** The unknown by which the formulas call this one and all that were merged with it. */
  public Unknown nameFor(Unknown unknown) {
    return names.computeIfAbsent(
        unknown.sort() == Sort.INT ? mediator.integer(unknown) : mediator.real(unknown),
        unused -> unknown);
  }

  /** A variable that only the solvers know of gets an unknown that is in no table. */
  private Unknown name(Indexed variable) {
    Indexed root =
        variable instanceof IntVariable integer
            ? integer.representative()
            : mediator.bridges().representative((RealVariable) variable);
    int index = mediator.unknownCount() + names.size();
    return names.computeIfAbsent(
        root, unused -> new Unknown(root instanceof IntVariable ? Sort.INT : Sort.REAL, index));
  }

  /** Calls an end of a bridge that has no name after the other end. */
  public void nameTwins(
      Function<TermNode, @Nullable String> known, BiConsumer<TermNode, String> namer) {
    mediator
        .bridges()
        .forEach(
            (integer, real) -> {
              String whole = known.apply(name(integer));
              String other = known.apply(name(real));
              if (whole != null && other == null) {
                namer.accept(name(real), "real(" + whole + ")");
              } else if (whole == null && other != null) {
                namer.accept(name(integer), "int(" + other + ")");
              }
            });
  }

  public List<TermNode> bridges() {
    List<TermNode> bridges = new ArrayList<>();
    mediator
        .bridges()
        .forEach(
            (integer, real) ->
                bridges.add(Formulas.bridge(name(integer), name(real), Rational.ZERO)));
    return bridges;
  }

  /** The mates that the solver of this sort was given. */
  public List<TermNode> mates(Sort sort) {
    return mediator.projector().mates().stream()
        .filter(fact -> !fact.variables().isEmpty() && name(fact.variables().get(0)).sort() == sort)
        .map(fact -> formula(fact, sort))
        .toList();
  }

  private <V extends Indexed> TermNode formula(Fact<V> fact, Sort sort) {
    if (fact instanceof Fact.Linear<V> linear) {
      return LinearText.comparison(
          sort,
          linear.form().substitute(variable -> LinearForm.of(name(variable))),
          linear.relation());
    }
    Fact.Equation<V> equation = (Fact.Equation<V>) fact;
    TermNode value =
        equation.operation() == Operation.ABS
            ? Exprs.apply(Operation.ABS, sort, name(equation.x()))
            : Exprs.apply(equation.operation(), sort, name(equation.x()), name(equation.y()));
    return Formulas.compare(sort, name(equation.result()), Relation.EQ, value);
  }
}
