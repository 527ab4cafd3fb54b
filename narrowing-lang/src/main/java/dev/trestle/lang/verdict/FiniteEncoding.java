package dev.trestle.lang.verdict;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Disequality;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.machine.Equality;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.types.Constructor;
import dev.trestle.lang.types.Scheme;
import dev.trestle.lang.types.TermTypes;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored disequalities as constraints on integers, so that any numeric search can respect them.
 * The values of a finite type are numbered from 0: by constructor, and then by the numbers of the
 * fields in mixed radix. The number of a term is then linear in those of its variables.
 *
 * <p>A disequality is left out if one of its pairs binds a variable whose type has more values than
 * there are disequalities. Give such variables their values last, one at a time: a pair forbids at
 * most one value of the last variable in it, so a value is always left.
 */
public final class FiniteEncoding {
  private final Mediator mediator;
  private final TermTypes types = new TermTypes();
  private final Cardinalities cardinalities;

  // The disequalities that may fail, by whether the sizes of all their types are known.
  private final List<List<Pair>> exact = new ArrayList<>();
  private final List<List<Pair>> polymorphic = new ArrayList<>();

  private final Map<Variable, Unknown> numbers = new HashMap<>();

  /** Reads the store. Whoever posts the encoding must undo that before the goal goes on. */
  public FiniteEncoding(Machine machine) {
    mediator = machine.mediator();
    List<Disequality> pending = mediator.herbrand().pending();
    cardinalities = new Cardinalities(pending.size() + 1);
    List<List<Pair>> open = new ArrayList<>();
    for (Disequality disequality : pending) {
      List<Pair> pairs = mediator.herbrand().openPairs(disequality.pairs());
      if (pairs != null) {
        open.add(pairs);
        pairs.forEach(pair -> types.learn(Type.fresh(), pair.left(), pair.right()));
      }
    }
    // The other sources of types may be large terms, and are read only if they can matter.
    if (!open.stream().allMatch(this::hasRoom)) {
      machine.context().goalVariables().forEach(this::learnFromGoal);
      for (Disequality disequality : pending) {
        if (disequality.type() instanceof Equality.Typed note && note.type() != null) {
          types.learn(note.type(), note.left(), note.right());
        }
      }
      open.removeIf(this::hasRoom);
      open.forEach(
          pairs -> (types.isConsistent() && hasKnownSizes(pairs) ? exact : polymorphic).add(pairs));
    }
  }

  /** A type variable of the goal may be any type, so it is taken to be a large one. */
  private void learnFromGoal(Variable variable) {
    if (variable.declaredType() instanceof Type type) {
      types.learn(Scheme.grounded(type), variable);
    }
  }

  /** The type of a pair that binds a variable. Null for a pair that only solvers can judge. */
  private @Nullable Type typeOf(Pair pair) {
    TermNode side = pair.left() instanceof Variable ? pair.left() : pair.right();
    return side instanceof Variable variable ? types.of(variable) : null;
  }

  private boolean hasRoom(List<Pair> pairs) {
    return pairs.stream()
        .map(this::typeOf)
        .anyMatch(type -> type != null && cardinalities.reachesCap(type));
  }

  private boolean hasKnownSizes(List<Pair> pairs) {
    return pairs.stream().map(this::typeOf).allMatch(t -> t == null || Cardinalities.isExact(t));
  }

  /** Whether every solution of the numeric stores extends to one of the disequalities. */
  boolean isEmpty() {
    return exact.isEmpty() && isExact();
  }

  /** Whether what {@link #postNecessary} posts is sufficient as well. */
  public boolean isExact() {
    return polymorphic.isEmpty();
  }

  /** Posts constraints that lose no solution. Returns false on a conflict. */
  public boolean postNecessary() {
    return exact.stream().allMatch(this::post);
  }

  /**
   * Posts the remaining disequalities, as if each unknown type had a single value. A solution is
   * then one at every instance. Returns false on a conflict.
   */
  boolean postSufficient() {
    return types.isConsistent() && polymorphic.stream().allMatch(this::post);
  }

  private boolean post(List<Pair> pairs) {
    List<TermNode> parts = new ArrayList<>();
    List<TermNode> differences = new ArrayList<>();
    for (Pair pair : pairs) {
      Type type = typeOf(pair);
      differences.add(
          type == null
              ? mediator.difference(pair)
              : Formulas.compare(
                  Sort.INT,
                  number(pair.left(), type, parts),
                  Relation.NE,
                  number(pair.right(), type, parts)));
    }
    parts.add(Formulas.any(differences));
    return parts.stream().allMatch(mediator::post);
  }

  /** The number of a term among the values of its type. Adds the domains of new unknowns. */
  private TermNode number(TermNode given, Type type, List<TermNode> domains) {
    TermNode term = TermNode.resolve(given);
    if (term instanceof Variable variable) {
      return numbers.computeIfAbsent(
          variable,
          unused -> {
            Unknown unknown = mediator.newUnknown(Sort.INT);
            domains.add(
                Formulas.member(unknown, IntegerSet.range(0, cardinalities.count(type) - 1)));
            return unknown;
          });
    }
    if (!(term instanceof Compound compound)) {
      return Exprs.indicator(term);
    }
    Type.Applied whole = (Type.Applied) type.resolve();
    List<Constructor> constructors = whole.head().constructors();
    long offset = 0;
    for (Constructor earlier : constructors.subList(0, compound.symbol().tag())) {
      offset += cardinalities.count(earlier, whole);
    }
    List<TermNode> digits = new ArrayList<>(List.of(Numeral.of(offset)));
    List<Rational> weights = new ArrayList<>(List.of(Rational.ONE));
    long weight = 1;
    for (int i = 0; i < compound.arity(); i++) {
      Type field = constructors.get(compound.symbol().tag()).field(i, whole);
      digits.add(number(compound.argument(i), field, domains));
      weights.add(Rational.of(weight));
      weight *= cardinalities.count(field);
    }
    return Exprs.sum(Sort.INT, digits, weights);
  }
}
