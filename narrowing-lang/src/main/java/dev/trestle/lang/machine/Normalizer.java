package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import org.jspecify.annotations.Nullable;

/** Evaluates a term completely, left to right, without recursion. */
public final class Normalizer {
  /** Subterms that wait their turn. Immutable, so that a continuation can share it. */
  private record Agenda(TermNode first, @Nullable Agenda rest) {}

  private final TermNode root;
  private final boolean requiresDefined;
  private final boolean decidesFormulas;

  private Normalizer(TermNode root, boolean requiresDefined, boolean decidesFormulas) {
    this.root = root;
    this.requiresDefined = requiresDefined;
    this.decidesFormulas = decidesFormulas;
  }

  /** Returns the root of the term, or null as {@link Machine} describes. */
  static @Nullable TermNode normalize(Machine machine, TermNode root) {
    return new Normalizer(root, false, true).walk(machine, root, null);
  }

  /** Like {@link #normalize}, and posts that every number in the term is defined. */
  public static @Nullable TermNode totalValue(Machine machine, TermNode root) {
    return new Normalizer(root, true, true).walk(machine, root, null);
  }

  /** Like {@link #totalValue}, but leaves constraints as they are: they always have a value. */
  static @Nullable TermNode totalValueUpToFormulas(Machine machine, TermNode root) {
    return new Normalizer(root, true, false).walk(machine, root, null);
  }

  private @Nullable TermNode walk(Machine machine, TermNode start, @Nullable Agenda later) {
    TermNode current = start;
    Agenda agenda = later;
    while (true) {
      TermNode value =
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
        TermNode again = current;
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
        return TermNode.resolve(root);
      }
    }
  }

  /** A constraint has no normal form but true or false. A Boolean variable is one already. */
  static @Nullable TermNode decide(Machine machine, Formula formula) {
    TermNode known = machine.mediator().simplify(formula);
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
