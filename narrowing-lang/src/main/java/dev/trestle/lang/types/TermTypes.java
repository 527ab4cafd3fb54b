package dev.trestle.lang.types;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Formula;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Infers the types of logic variables at run time, from the terms that they occur in. Polymorphic
 * code does not know its instance, so a result may be more general than the true type. All numbers
 * count as {@code real}.
 */
public final class TermTypes {
  /** Sharing could make a walk exponential, so after this many steps it skips what it has seen. */
  private static final int UNTRACKED_STEPS = 1 << 12;

  private final Map<Variable, Type> types = new HashMap<>();
  private boolean consistent = true;

  /** False if types have clashed, as they can when a higher-order pattern hides one. */
  public boolean isConsistent() {
    return consistent;
  }

  /** The most general type that fits what has been learnt. */
  public Type of(Variable variable) {
    return types.computeIfAbsent(
        variable,
        unused ->
            variable.declaredType() instanceof Type declared ? instance(declared) : Type.fresh());
  }

  /** Learns that the terms have one type, an instance of the given one, and returns it. */
  public Type learn(Type general, TermNode... terms) {
    Type type = instance(general);
    Deque<Map.Entry<TermNode, Type>> work = new ArrayDeque<>();
    for (TermNode term : terms) {
      work.push(Map.entry(term, type));
    }
    Set<Compound> seen = new HashSet<>();
    for (int steps = 0; !work.isEmpty(); steps++) {
      TermNode term = TermNode.resolve(work.element().getKey());
      Type expected = work.pop().getValue();
      if (term instanceof Variable variable) {
        unify(of(variable), expected);
      } else if (term instanceof Numeral || term instanceof Expr) {
        unify(expected, Type.REAL);
      } else if (term instanceof Letter) {
        unify(expected, Type.CHAR);
      } else if (term instanceof Formula) {
        unify(expected, Type.BOOL);
      } else if (term instanceof Compound compound
          && (steps < UNTRACKED_STEPS || seen.add(compound))) {
        learnFields(compound, expected, work);
      }
    }
    return type;
  }

  private void learnFields(
      Compound compound, Type expected, Deque<Map.Entry<TermNode, Type>> work) {
    if (!(compound.symbol().declaration() instanceof Constructor constructor)) {
      unify(expected, Type.function(Type.fresh(), Type.fresh()));
      return;
    }
    if (!expected.is(constructor.owner())) {
      unify(expected, instance(constructor.owner().self()));
    }
    if (expected.is(constructor.owner())) {
      for (int i = 0; i < compound.arity(); i++) {
        Type field = constructor.field(i, (Type.Applied) expected.resolve());
        work.push(Map.entry(compound.argument(i), field));
      }
    }
  }

  private void unify(Type left, Type right) {
    consistent &= TypeEquations.unify(left, right) == null;
  }

  /** A copy with new variables, since the program's own types must not be linked. */
  private static Type instance(Type general) {
    return copy(general, new IdentityHashMap<>());
  }

  private static Type copy(Type original, IdentityHashMap<Type, Type> copies) {
    Type type = original.resolve();
    Type copy = type.isNumeric() ? Type.REAL : copies.get(type);
    if (copy == null) {
      copy =
          type instanceof Type.Applied applied
              ? new Type.Applied(
                  applied.head(),
                  applied.arguments().stream().map(argument -> copy(argument, copies)).toList())
              : Type.fresh();
      copies.put(type, copy);
    }
    return copy;
  }
}
