package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.negateIf;
import static dev.trestle.fd.learning.Literals.positive;
import static dev.trestle.fd.learning.Views.negatedViewOf;
import static dev.trestle.fd.learning.Views.viewOf;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Propagator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prepares a store for lazy clause generation. It restates the open constraints as a {@link
 * FlatModel}, merges equivalent literals, drops the unused halves of reifications, and loads the
 * rest into a {@link Learner}. At each leaf, {@link #complete} is the postsolve. All that it does
 * to the store goes when the present state is undone.
 *
 * <p>A propagator that has been restated is retired. A Boolean that no propagator watches after
 * that is <em>detached</em>: the search sets only its literal, and its variable is fixed at a leaf.
 */
public final class Presolved {
  /**
   * A variable with at most this many values gets all its value literals at once, if a propagator
   * looks at single values of it.
   */
  private static final int MAX_EAGER_VALUES = 400;

  private final FdStore store;
  private final EventLog log;
  private final Literals literals;
  private final Learner learner;
  private final FlatModel model;
  private final Equivalences same;
  private final Polarity polarity;
  private final Loader loader;

  private final List<IntVariable> detached = new ArrayList<>();

  /** The literals that stand alone and that some constraint mentions. */
  private final IntList booleans = new IntList();

  /**
   * Restates and presolves a store that is at a fixpoint.
   *
   * @param kept variables that must be narrowed during the search, since something reads them
   * @param objective the variable that matters beyond the constraints, if there is one
   * @param dual whether solutions may be dropped as long as one that is as good stays
   */
  public Presolved(
      FdStore store, Collection<IntVariable> kept, @Nullable IntVariable objective, boolean dual) {
    this.store = store;
    log = new EventLog(store);
    literals = log.literals();
    model = new FlatModel(log);
    List<IntVariable> variables = store.variables().snapshot();
    variables.removeIf(x -> x.history() == null);
    restate(variables);
    learner = new Learner(log);

    Set<IntVariable> read = model.kept;
    read.addAll(kept);
    if (objective != null) {
      read.add(objective);
    }
    variables.forEach(x -> detachOrEncode(x, read.contains(x)));
    Channels.link(model);
    same = new Equivalences(model, literal -> literals.variable(literal) == null ? 0 : 1);
    polarity = new Polarity(model, same);
    loader = new Loader(model, learner, same);
    keepAtoms();
    for (IntVariable x : model.shared) {
      polarity.wantLow(termOf(x));
      polarity.wantLow(opposite(termOf(x)));
    }
    polarity.settle(model.definitions);
    if (dual) {
      variables.removeIf(x -> x.history() == null || read.contains(x) || store.isWatched(x));
      fixUnlocked(variables);
    }
    load();
  }

  private void restate(List<IntVariable> variables) {
    Engine engine = store.engine();
    List<Propagator> restated = new ArrayList<>();
    boolean isOpenEnded = false;
    for (Propagator propagator : engine.activePropagators()) {
      if ((propagator.id() & 0xFF) == 0) {
        engine.limits().check();
      }
      if (propagator instanceof Restatable restatable && restatable.restate(model)) {
        restated.add(propagator);
      } else if (!(propagator instanceof Explainer || propagator instanceof Restatable)) {
        // It may yet post a constraint on anything.
        isOpenEnded = true;
      }
    }
    restated.forEach(engine::retire);
    if (isOpenEnded) {
      model.kept.addAll(variables);
    }
    for (IntVariable x : variables) {
      store.dropRetired(x);
    }
    for (IntVariable x : store.variables()) {
      for (IntVariable[] group : store.groupsLedBy(x)) {
        Channels.coverValues(model, group);
      }
    }
  }

  private void detachOrEncode(IntVariable x, boolean isRead) {
    if (requireNonNull(x.history()).isBinary()) {
      literals.atLeast(x, x.max());
      if (!isRead && !store.isWatched(x)) {
        detached.add(x);
        literals.detach(x);
      }
    } else if (store.isWatchedByValue(x) && x.size() <= MAX_EAGER_VALUES) {
      for (long value = x.min(); value <= x.max(); value = x.next(value)) {
        literals.equal(x, value);
      }
    }
  }

  /**
   * Ties each atom to its representative by two clauses. Unlike a Boolean it cannot be replaced,
   * since it also narrows its variable.
   */
  private void keepAtoms() {
    int merged = 0;
    for (int id = 1; positive(id) < same.size(); id++) {
      int literal = positive(id);
      literals.pin(literal);
      int representative = same.of(literal);
      merged += representative == literal ? 0 : 1;
      if (literals.variable(literal) != null && representative != literal) {
        polarity.keep(literal);
        learner.addClause(negate(literal), representative);
        learner.addClause(literal, negate(representative));
      }
    }
    store.engine().statistics().add(Counter.PRESOLVED_LITERALS, merged);
  }

  /**
   * Dual fixing: makes pure literals true, and fixes a variable at a bound if no constraint resists
   * that direction.
   */
  private void fixUnlocked(List<IntVariable> unwatched) {
    BitSet defined = new BitSet();
    model.definitions.forEach(definition -> defined.set(idOf(same.of(definition.literal()))));
    for (int literal = 2; literal < same.size(); literal++) {
      IntVariable x = literals.variable(literal);
      if (x == null
          && same.of(literal) == literal
          && !defined.get(idOf(literal))
          && polarity.isWanted(literal)
          && !polarity.isWanted(negate(literal))) {
        model.clause(literal);
      } else if (x != null && polarity.isWanted(literal)) {
        int view = literals.view(literal);
        polarity.wantLow(view < 0 ? viewOf(x) : opposite(view));
        polarity.wantLow(view < 0 ? negatedViewOf(x) : opposite(view));
      }
    }
    for (IntVariable x : unwatched) {
      if (!polarity.isWantedLow(negatedViewOf(x))) {
        model.clause(literals.atMost(x, x.min()));
      } else if (!polarity.isWantedLow(viewOf(x))) {
        model.clause(literals.atLeast(x, x.max()));
      }
    }
  }

  private void load() {
    Limits limits = store.engine().limits();
    for (Reification definition : model.definitions) {
      if (definition.outside() == null) {
        loader.expand(
            definition,
            polarity.isWanted(definition.literal()),
            polarity.isWanted(negate(definition.literal())));
      }
    }
    store.engine().statistics().add(Counter.PRESOLVED_LITERALS, polarity.weakened.size());
    for (int i = 0; i < model.clauses.size() + model.inequalities.size(); i++) {
      if ((i & 0xFFF) == 0) {
        limits.check();
      }
      if (i < model.clauses.size()) {
        loader.clause(model.clauses.get(i));
      } else {
        loader.inequality(model.inequalities.get(i - model.clauses.size()));
      }
    }

    for (int id = 1; id < literals.count(); id++) {
      int literal = positive(id);
      literals.pin(literal);
      if (mentions(literal) && literals.variable(literal) == null && same.of(literal) == literal) {
        booleans.add(literal);
      }
    }
  }

  /** Values that are equal for two models only if they have the same numbering and rows. */
  public List<Object> transcript() {
    return Transcript.of(model, this);
  }

  public Learner learner() {
    return learner;
  }

  /** Whether some constraint depends on a representative that stands alone. */
  public boolean mentions(int literal) {
    return literal >= same.size()
        || literals.variable(literal) != null
        || polarity.isWanted(literal)
        || polarity.isWanted(negate(literal));
  }

  /** The literals that stand alone, and that must be set for a leaf to be a solution. */
  public int[] booleans() {
    return booleans.toArray();
  }

  /**
   * The term that stands for a small variable. The variable is that term plus its {@link #offsetOf
   * offset}.
   */
  public int termOf(IntVariable x) {
    return isDetached(x)
        ? asTerm(same.of(literals.detachedLiteral(x)))
        : x.history() == null ? asTerm(Literals.FALSE) : viewOf(x);
  }

  /** What must be added to its term to give a variable. */
  public long offsetOf(IntVariable x) {
    return isDetached(x)
        ? literals.bound(literals.detachedLiteral(x)) - 1
        : x.history() == null ? x.min() : 0;
  }

  /** The variable whose term this is, or its opposite. It takes time, so it is only for reports. */
  public @Nullable IntVariable variableOf(int term) {
    return store.variables().snapshot().stream()
        .filter(x -> decides(x) && (termOf(x) == term || termOf(x) == opposite(term)))
        .findFirst()
        .orElse(isLiteral(term) ? literals.variable(literalOf(term)) : null);
  }

  /** Whether the search sets the variable, or its literal. */
  public boolean decides(IntVariable x) {
    return isDetached(x) || x.history() != null;
  }

  private boolean isDetached(IntVariable x) {
    return literals.detachedLiteral(x) != Literals.TRUE;
  }

  /** The literal that a variable, which the search decides, has a value. Only at the root. */
  public int equal(IntVariable x, long value) {
    return same.of(literals.equal(x, value));
  }

  /** The literal that a variable, which the search decides, is at least a value, or at most it. */
  public int bound(IntVariable x, long value, boolean atLeast) {
    if (isDetached(x)) {
      int isHigh = same.of(literals.detachedLiteral(x));
      boolean wantsHigh = value > offsetOf(x);
      return wantsHigh != atLeast ? Literals.TRUE : wantsHigh ? isHigh : isHigh ^ 1;
    }
    return atLeast ? literals.atLeast(x, value) : literals.atMost(x, value);
  }

  /** One half of each equation, over representatives. */
  public List<Inequality> equations() {
    return model.equations.stream().map(loader::substituted).toList();
  }

  /** The inequalities, over representatives. */
  public List<Inequality> inequalities() {
    return model.inequalities.stream().map(loader::substituted).toList();
  }

  /** The literal that stands for one of the flat model. */
  public int representative(int literal) {
    return same.of(literal);
  }

  /** Whether a literal that is defined outside the model must imply its definition. */
  public boolean isWanted(int literal) {
    return polarity.isWanted(literal);
  }

  /**
   * At the root, gives the LP's view of the model: its inequalities, then its clauses as
   * inequalities too.
   */
  public void relax(Consumer<Inequality> rows, Consumer<Inequality> clauses) {
    FlatModel implied = new FlatModel(log);
    model.relaxations.forEach(relaxation -> relaxation.accept(implied));
    Stream.concat(model.inequalities.stream(), implied.inequalities.stream())
        .map(loader::substituted)
        .forEach(rows);
    for (FlatModel part : List.of(model, implied)) {
      for (int i = part.unrelaxed.nextClearBit(0);
          i < part.clauses.size();
          i = part.unrelaxed.nextClearBit(i + 1)) {
        Terms count = model.terms().plus(1);
        for (int literal : part.clauses.get(i)) {
          count.plusLiteral(-1, same.of(literal));
        }
        clauses.accept(count.atMostZero());
      }
    }
  }

  /** About how many rows {@link #relax} gives. */
  public int relaxationSize() {
    return model.inequalities.size()
        + model.relaxations.size()
        + model.clauses.size()
        - model.unrelaxed.cardinality();
  }

  /** The products of Booleans. Their literals need not be representatives. */
  public List<FlatModel.ProductOf> products() {
    return model.products;
  }

  public List<FlatModel.SquareOf> squares() {
    return model.squares;
  }

  public List<CutGenerator> generators() {
    return model.generators;
  }

  /** At a leaf, fixes the detached variables. The caller must undo that. False on a conflict. */
  public boolean complete() {
    BitSet holds = new BitSet();
    for (int id = 0; positive(id) < same.size(); id++) {
      int literal = positive(id);
      holds.set(literals.isTrue(literal) ? literal : negate(literal));
    }
    for (int k = polarity.weakened.size() - 1; k >= 0; k--) {
      Reification definition = polarity.weakened.get(k);
      long gap =
          definition
              .inequality()
              .excess(
                  own -> {
                    int term = same.ofTerm(own);
                    return !isLiteral(term) ? log.bound(term) : holds.get(literalOf(term)) ? 1 : 0;
                  });
      BooleanSupplier outside = definition.outside();
      boolean truth =
          outside != null
              ? outside.getAsBoolean()
              : gap == 0 || (gap < 0 && definition.opposite() == null);
      int literal = negateIf(!truth, same.of(definition.literal()));
      holds.set(literal);
      holds.clear(negate(literal));
    }
    for (IntVariable x : detached) {
      if (!x.fix(offsetOf(x) + (holds.get(literalOf(termOf(x))) ? 1 : 0))) {
        return false;
      }
    }
    return store.engine().propagate();
  }
}
