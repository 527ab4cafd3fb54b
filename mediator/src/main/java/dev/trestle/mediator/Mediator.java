package dev.trestle.mediator;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.HerbrandStore;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.TrailedList;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.mediator.projection.Projector;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.search.Witness;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The single entry point to the integer, real and Herbrand stores. The language and the Java API
 * both post {@link Formula}s here.
 *
 * <p>A method that returns false has met a conflict, and the caller must undo to one of its marks.
 * One that returns true leaves the stores at a fixpoint.
 */
public final class Mediator {
  private final Engine engine;
  private final FdStore fd;
  private final RealStore reals;
  private final HerbrandStore herbrand;
  private final Projector projector;
  private final Flattener flattener;
  private final Poster poster;

  /** The solver variable of each {@link Unknown}, by its index. */
  private final TrailedList<Indexed> variables;

  private final TrailedList<Unknown> unknowns;
  private final TrailedList<Posted> log;
  private final Map<Formula, Compound> decided = new HashMap<>();
  private final Map<Unknown, Flag> flags = new HashMap<>();
  private @Nullable Object origin;
  private @Nullable BiConsumer<Indexed, String> namer;

  public Mediator(Settings settings, Limits limits) {
    this(settings, new Engine(limits));
  }

  /** The engine must be new. */
  public Mediator(Settings settings, Engine engine) {
    this.engine = engine;
    fd = new FdStore(engine);
    reals = new RealStore(engine, settings.delayNonlinear());
    projector = new Projector(fd, reals, settings.projection());
    variables = new TrailedList<>(engine.trail());
    unknowns = new TrailedList<>(engine.trail());
    log = new TrailedList<>(engine.trail());
    herbrand = new HerbrandStore(engine.trail(), new NumericTheory(this));
    flattener = new Flattener(this);
    poster = new Poster(this, flattener);
  }

  public Engine engine() {
    return engine;
  }

  public FdStore fd() {
    return fd;
  }

  public RealStore reals() {
    return reals;
  }

  public HerbrandStore herbrand() {
    return herbrand;
  }

  public Projector projector() {
    return projector;
  }

  public Bridges bridges() {
    return projector.bridges();
  }

  /** The constraints that hold now, oldest first. */
  public List<Posted> log() {
    return log.snapshot();
  }

  public List<Unknown> unknowns() {
    return unknowns.snapshot();
  }

  /** The variables of the integer unknowns, oldest first. */
  public List<IntVariable> integers() {
    return unknowns().stream()
        .filter(unknown -> unknown.sort() == Sort.INT)
        .map(this::integer)
        .toList();
  }

  public int unknownCount() {
    return unknowns.size();
  }

  public @Nullable Object origin() {
    return origin;
  }

  /** The formula that the pairs are all equal, or null unless they are all numbers or formulas. */
  public @Nullable TermNode equality(List<Pair> pairs) {
    boolean numeric =
        pairs.stream()
            .allMatch(
                pair -> !(pair.left() instanceof Variable) && !(pair.right() instanceof Variable));
    return numeric
        ? Formulas.all(
            pairs.stream()
                .map(pair -> NumericTheory.relate(pair.left(), Relation.EQ, pair.right()))
                .toList())
        : null;
  }

  /** The formula that two numbers or formulas differ. It is false if either is undefined. */
  public TermNode difference(Pair pair) {
    return NumericTheory.relate(pair.left(), Relation.NE, pair.right());
  }

  /** Labels the constraints that are posted from now on. */
  public void setOrigin(@Nullable Object newOrigin) {
    origin = newOrigin;
    reals.setOrigin(newOrigin);
    projector.setOrigin(newOrigin);
  }

  /** Sets the listener that is told what the user calls each solver variable. */
  public void setNamer(BiConsumer<Indexed, String> newNamer) {
    namer = newNamer;
  }

  public void name(Indexed variable, String name) {
    if (namer != null) {
      namer.accept(
          variable instanceof Unknown unknown ? variables.get(unknown.index()) : variable, name);
    }
  }

  public Unknown newUnknown(Sort sort) {
    return declare(new Unknown(sort, variables.size()));
  }

  /** Takes in an unknown that was made elsewhere. They must come in the order of their indices. */
  public Unknown declare(Unknown unknown) {
    variables.add(unknown.sort() == Sort.INT ? fd.newVariable() : reals.newVariable());
    unknowns.add(unknown);
    return unknown;
  }

  /** Like {@link #declare}, for an unknown that shares its variable with an earlier one. */
  public void declareAlias(Unknown unknown, int earlier) {
    variables.add(variables.get(earlier));
    unknowns.add(unknown);
  }

  /** The unknown that an unbound logic variable becomes, or null if that breaks a disequality. */
  public @Nullable Unknown quantify(Variable variable, Sort sort) {
    Unknown unknown = newUnknown(sort);
    if (variable.name() != null) {
      name(unknown, variable.name());
    }
    return herbrand.bind(variable, unknown) ? unknown : null;
  }

  /** The Boolean variable that an unbound logic variable becomes, or null on a conflict. */
  public @Nullable Flag quantifyBoolean(Variable variable) {
    Flag flag = new Flag(newUnknown(Sort.INT));
    engine.trail().put(flags, flag.bit(), flag);
    return post(Formulas.member(flag.bit(), IntegerSet.range(0, 1)))
            && herbrand.bind(variable, flag)
        ? flag
        : null;
  }

  /** Whether the unknown is the 0/1 variable behind a {@link Flag}. */
  public boolean isBoolean(Unknown unknown) {
    return flags.containsKey(unknown);
  }

  /**
   * The value of an unknown in a solution. An integer that is not fixed takes its value nearest to
   * zero.
   */
  public Witness.Value valueIn(Witness witness, Unknown unknown) {
    if (unknown.sort() == Sort.REAL) {
      return witness.values().get(real(unknown).index());
    }
    IntVariable variable = integer(unknown);
    return Witness.Value.exactly(
        variable.isFixed()
            ? variable.value()
            : variable.domain().nearest(Endpoint.ZERO).toRational());
  }

  public IntVariable integer(Unknown unknown) {
    return ((IntVariable) variables.get(unknown.index())).representative();
  }

  public RealVariable real(Unknown unknown) {
    return bridges().representative((RealVariable) variables.get(unknown.index()));
  }

  /** A solver variable equal to an integer term, or null if the term cannot be defined. */
  public @Nullable IntVariable integerFor(TermNode term) {
    if (term instanceof Unknown unknown) {
      return integer(unknown);
    }
    if (!flattener.require(term)) {
      return null;
    }
    IntVariable variable = flattener.integerOperand(term);
    return engine.propagate() ? variable : null;
  }

  /** A linear form equal to a real term, or null if the term cannot be defined. */
  public @Nullable LinearForm<RealVariable> formFor(TermNode term) {
    LinearForm<RealVariable> form = flattener.require(term) ? flattener.realForm(term) : null;
    return form != null && engine.propagate() ? form : null;
  }

  /** Posts a formula, or one of the two constants. */
  public boolean post(TermNode formula) {
    if (!(formula instanceof Formula)) {
      return formula == Compound.TRUE;
    }
    log.add(new Posted(formula, origin));
    return poster.post(formula) && engine.propagate();
  }

  /** Posts a formula or its negation, and makes {@link #peek} remember which. */
  public boolean decide(Formula formula, boolean truth) {
    engine.trail().put(decided, formula, Compound.of(truth));
    return post(truth ? formula : Formulas.not(formula));
  }

  /**
   * The value of a variable that is fixed or a formula that was decided, or else the term itself.
   */
  public TermNode peek(Foreign term) {
    if (term instanceof Unknown unknown) {
      Indexed variable = variables.get(unknown.index());
      if (variable instanceof IntVariable integer && integer.isFixed()) {
        return integer.isSmall() ? Numeral.of(integer.min()) : Numeral.of(integer.value());
      }
      Rational value = variable instanceof RealVariable real ? real.fixedValue() : null;
      return value == null ? term : Numeral.of(value);
    }
    if (term instanceof Flag flag && integer(flag.bit()).isFixed()) {
      return Compound.of(integer(flag.bit()).min() == 1);
    }
    Compound truth = term instanceof Formula formula ? decided.get(formula) : null;
    return truth == null ? term : truth;
  }

  /** The term with every known part replaced by its value. Takes time in proportion to its size. */
  public TermNode simplify(TermNode term) {
    return Graphs.rewrite(term, this::peek);
  }
}
