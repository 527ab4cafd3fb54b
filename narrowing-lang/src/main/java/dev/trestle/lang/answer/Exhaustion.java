package dev.trestle.lang.answer;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Disequality;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.HerbrandStore;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.Term;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Search;
import dev.trestle.kernel.Verdict;
import dev.trestle.lang.machine.Equality;
import dev.trestle.lang.types.Constructor;
import dev.trestle.lang.types.Scheme;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.search.Prover;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the stored disequalities can hold together. Over an infinite type they always can.
 * Over a finite one, such as three colours, it takes a search.
 */
public final class Exhaustion implements Brancher {
  private static final int NODE_BUDGET = 5000;
  private static final int MAX_TYPE_DEPTH = 30;

  private final Mediator mediator;
  private final HerbrandStore store;
  private final Map<Variable, Type> types = new HashMap<>();
  private boolean undecided;

  private Exhaustion(Mediator mediator) {
    this.mediator = mediator;
    this.store = mediator.herbrand();
  }

  /** The verdict on all the stores together. The goal's variables come with their types. */
  public static Verdict verdict(Mediator mediator, Map<Variable, Type> goalVariables) {
    List<Disequality> pending = mediator.herbrand().pending();
    if (pending.isEmpty()) {
      return Prover.verdict(mediator);
    }
    Exhaustion search = new Exhaustion(mediator);
    goalVariables.forEach((variable, type) -> search.learn(variable, type, true));
    for (Disequality disequality : pending) {
      if (disequality.type() instanceof Equality.Typed note && note.type() != null) {
        search.learn(note.left(), note.type(), false);
        search.learn(note.right(), note.type(), false);
      }
    }
    boolean roomy =
        pending.stream()
            .allMatch(disequality -> disequality.pairs().stream().anyMatch(search::hasEndlessRoom));
    return roomy ? Prover.verdict(mediator) : mediator.engine().tentatively(search::run);
  }

  private Verdict run() {
    Search search = new Search(mediator.engine(), this).withBudget(NODE_BUDGET);
    while (search.next()) {
      Verdict verdict = undecided ? Verdict.UNDECIDED : Prover.verdict(mediator);
      if (verdict != Verdict.REFUTED) {
        return verdict;
      }
    }
    return search.gaveUp() ? Verdict.UNDECIDED : Verdict.REFUTED;
  }

  /**
   * A type variable of the goal may be any type. One of a function is some type that is not known.
   */
  private void learn(Term root, Type rootType, boolean ofGoal) {
    Deque<Map.Entry<Term, Type>> work = new ArrayDeque<>(List.of(Map.entry(root, rootType)));
    Set<Term> seen = new HashSet<>();
    while (!work.isEmpty()) {
      Term term = Term.resolve(work.element().getKey());
      Type type = work.pop().getValue().resolve();
      if (term instanceof Variable variable && (ofGoal || type instanceof Type.Applied)) {
        types.putIfAbsent(variable, ofGoal ? Scheme.grounded(type) : type);
      } else if (term instanceof Compound compound
          && type instanceof Type.Applied whole
          && !whole.head().constructors().isEmpty()
          && seen.add(term)) {
        Constructor constructor = whole.head().constructors().get(compound.symbol().tag());
        for (int i = 0; i < compound.arity(); i++) {
          work.push(Map.entry(compound.argument(i), constructor.field(i, whole)));
        }
      }
    }
  }

  private boolean hasEndlessRoom(Pair pair) {
    if (!(pair.left() instanceof Variable variable)) {
      return false;
    }
    Term other = pair.right();
    Type type = types.containsKey(variable) ? types.get(variable) : types.get(other);
    return other instanceof Numeral
        || other instanceof Letter
        || (type != null && isInfinite(type, 0));
  }

  /** A type that nests this deep is recursive. A variable counts as finite, to be safe. */
  private static boolean isInfinite(Type type, int depth) {
    if (!(type.resolve() instanceof Type.Applied whole)) {
      return type.isNumeric();
    }
    List<Constructor> constructors = whole.head().constructors();
    return depth > MAX_TYPE_DEPTH
        || constructors.isEmpty()
        || constructors.stream()
            .anyMatch(
                constructor ->
                    IntStream.range(0, constructor.arity())
                        .anyMatch(i -> isInfinite(constructor.field(i, whole), depth + 1)));
  }

  @Override
  public @Nullable Choice choose() {
    boolean stuck = false;
    for (Disequality disequality : store.pending()) {
      for (Pair pair :
          Objects.requireNonNullElse(store.openPairs(disequality.pairs()), List.<Pair>of())) {
        Choice choice =
            pair.left() instanceof Variable variable && !(pair.right() instanceof Foreign)
                ? instantiate(variable, pair)
                : null;
        if (choice != null) {
          return choice;
        }
        stuck = true;
      }
    }
    undecided = stuck;
    return null;
  }

  private @Nullable Choice instantiate(Variable variable, Pair pair) {
    // A new symbol stands for a value that differs from all that are mentioned.
    if (hasEndlessRoom(pair)) {
      return Choice.among(() -> store.bind(variable, Compound.of(new Symbol("other", 0))));
    }
    Type type = types.containsKey(variable) ? types.get(variable) : types.get(pair.right());
    List<Symbol> family =
        new ArrayList<>(
            pair.right() instanceof Compound compound ? compound.symbol().family() : List.of());
    if (family.isEmpty() && type != null && type.resolve() instanceof Type.Applied whole) {
      whole.head().constructors().forEach(constructor -> family.add(constructor.symbol()));
    }
    family.sort(Comparator.comparingInt(Symbol::arity));
    return family.isEmpty()
        ? null
        : Choice.among(
            family.stream()
                .map(
                    symbol ->
                        (BooleanSupplier)
                            () -> {
                              Compound skeleton =
                                  Compound.skeleton(symbol, mediator.engine().trail());
                              if (type != null) {
                                learn(skeleton, type, false);
                              }
                              return store.bind(variable, skeleton);
                            })
                .toArray(BooleanSupplier[]::new));
  }
}
