package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Term;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import org.jspecify.annotations.Nullable;

/** Evaluates a term completely, left to right, without recursion. */
public final class Normalizer {
  /** Subterms that wait their turn. Immutable, so that a continuation can share it. */
  private record Agenda(Term first, @Nullable Agenda rest) {}

  private final Term root;
  private final boolean requiresDefined;
  private final boolean decidesFormulas;

  private Normalizer(Term root, boolean requiresDefined, boolean decidesFormulas) {
    this.root = root;
    this.requiresDefined = requiresDefined;
    this.decidesFormulas = decidesFormulas;
  }

  /** Returns the root of the term, or null as {@link Machine} describes. */
  static @Nullable Term normalize(Machine machine, Term root) {
    return new Normalizer(root, false, true).walk(machine, root, null);
  }

  /** Like {@link #normalize}, and posts that every number in the term is defined. */
  public static @Nullable Term totalValue(Machine machine, Term root) {
    return new Normalizer(root, true, true).walk(machine, root, null);
  }

  /** Like {@link #totalValue}, but leaves constraints as they are: they always have a value. */
  static @Nullable Term totalValueUpToFormulas(Machine machine, Term root) {
    return new Normalizer(root, true, false).walk(machine, root, null);
  }

  private @Nullable Term walk(Machine machine, Term start, @Nullable Agenda later) {
    Term current = start;
    Agenda agenda = later;
    while (true) {
      Term value =
          --machine.fuel < 0
              ? machine.refuel(resumed -> Compound.TRUE)
              : machine.force(current, Want.ANY);
      if (decidesFormulas && value instanceof Formula formula) {
        value = decide(machine, formula);
      }
      if (requiresDefined
          && value instanceof Expr number
          && !Expr.isTotal(number)
          && !machine.post(Formulas.defined(number))) {
        return null;
      }
      if (value == null) {
        Term again = current;
        Agenda rest = agenda;
        return machine.capture(Frame.retrying(resumed -> walk(resumed, again, rest)));
      }
      if (value instanceof Compound compound && compound.arity() > 0) {
        for (int i = compound.arity() - 1; i > 0; i--) {
          agenda = new Agenda(compound.argument(i), agenda);
        }
        current = compound.argument(0);
      } else if (agenda != null) {
        current = agenda.first;
        agenda = agenda.rest;
      } else {
        return Term.resolve(root);
      }
    }
  }

  /** A constraint has no normal form but true or false. A Boolean variable is one already. */
  static @Nullable Term decide(Machine machine, Formula formula) {
    Term known = machine.mediator().simplify(formula);
    if (formula instanceof Flag || machine.peek(formula) != formula) {
      return known;
    }
    return known instanceof Formula
        ? machine.either(branch(formula, true), branch(formula, false))
        : branch(formula, known == Compound.TRUE).run(machine);
  }

  private static Action branch(Formula formula, boolean truth) {
    return machine ->
        machine.beginEffect() && machine.mediator().decide(formula, truth)
            ? Compound.of(truth)
            : null;
  }
}
