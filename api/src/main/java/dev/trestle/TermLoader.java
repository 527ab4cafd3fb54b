package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Trail;
import dev.trestle.number.Rational;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Function;

/** Translates between the API's terms and those of one mediator's Herbrand store. */
final class TermLoader {
  private final Trail trail;
  private final Map<String, Symbol> symbols = new HashMap<>();
  private final IdentityHashMap<Term, TermNode> loaded = new IdentityHashMap<>();
  private final Map<Variable, Term> variables = new HashMap<>();

  TermLoader(Trail trail) {
    this.trail = trail;
  }

  TermNode load(Term term) {
    TermNode result = term.number != null ? term.number.node() : loaded.get(term);
    if (result != null) {
      return result;
    }
    if (term.isVariable()) {
      Variable variable = new Variable(trail);
      variables.put(variable, term);
      result = variable;
    } else {
      TermNode[] arguments = new TermNode[term.arguments().size()];
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = load(term.arguments().get(i));
      }
      result =
          Compound.of(
              symbols.computeIfAbsent(
                  term.name() + "/" + arguments.length,
                  unused -> new Symbol(term.name(), arguments.length)),
              arguments);
    }
    loaded.put(term, result);
    return result;
  }

  /** Search binds no term variable, so this holds for every solution of the run. */
  synchronized Term read(Term term, Function<TermNode, Rational> numbers) {
    return read(load(term), numbers, new HashMap<>(), 1);
  }

  private Term read(
      TermNode term, Function<TermNode, Rational> numbers, Map<Compound, Term> done, int depth) {
    TermNode resolved = TermNode.resolve(term);
    if (resolved instanceof Variable variable) {
      return requireNonNull(variables.get(variable));
    }
    if (!(resolved instanceof Compound compound)) {
      Rational value = numbers.apply(resolved);
      return Term.number(Operand.constant(value), value.toString());
    }
    Term result = done.get(compound);
    if (result == null) {
      Term[] arguments = new Term[compound.arity()];
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = read(compound.argument(i), numbers, done, Term.requireShallow(depth + 1));
      }
      result = Term.of(compound.symbol().name(), arguments);
      done.put(compound, result);
    }
    return result;
  }
}
