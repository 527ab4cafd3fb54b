package dev.trestle.fd;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.TrailedList;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The finite-domain (FD) store: the integer variables of one engine. It also holds the constraints
 * that need no propagator of their own, which are equalities, disequalities and the simple
 * all-different.
 */
public final class FdStore {
  final Engine engine;
  final FixedValues fixedValues;

  private final TrailedList<IntVariable> variables;
  private final Map<IntVariable, List<IntVariable>> absorbed = new HashMap<>();
  private final Map<Rational, IntVariable> constants = new HashMap<>();
  private final Map<ValueWatchers.Block, ValueWatchers> valueWatchers = new HashMap<>();
  private SplittableRandom random = new SplittableRandom(0);
  private Runnable onStall = () -> {};

  // The parts of the last conflict, kept apart so that failing allocates nothing.
  private @Nullable IntVariable failedVariable;
  private Relation failedRelation = Relation.EQ;
  private long failedValue;
  private @Nullable Propagator failedCause;
  private long failedRun = -1;

  private @Nullable EventLog log;
  private int payload;
  private long encodingBudget = 2_000_000;

  public FdStore(Engine engine) {
    this.engine = engine;
    this.fixedValues = new FixedValues(engine);
    this.variables = new TrailedList<>(engine.trail());
  }

  public Engine engine() {
    return engine;
  }

  public TrailedList<IntVariable> variables() {
    return variables;
  }

  /** A variable that may be any integer. */
  public IntVariable newVariable() {
    IntVariable variable = new IntVariable(this, variables.size());
    variables.add(variable);
    return variable;
  }

  /** A variable over a domain that is not empty. */
  public IntVariable newVariable(IntegerSet domain) {
    IntVariable variable = newVariable();
    if (!variable.restrict(domain)) {
      throw new IllegalArgumentException("empty domain");
    }
    return variable;
  }

  public IntVariable newBoolean() {
    return newVariable(IntegerSet.range(0, 1));
  }

  public IntVariable constant(Rational value) {
    IntVariable constant = constants.get(value);
    if (constant == null) {
      constant = newVariable(IntegerSet.of(Span.point(Endpoint.of(value))));
      engine.trail().put(constants, value, constant);
    }
    return constant;
  }

  /** The form over representatives, with the fixed ones folded into its constant. */
  public static LinearForm<IntVariable> simplify(LinearForm<IntVariable> form) {
    for (LinearForm.Addend<IntVariable> addend : form.addends()) {
      if (addend.variable().mergedInto != null || addend.variable().isFixed()) {
        return form.substitute(
            x -> x.isFixed() ? LinearForm.constant(x.value()) : LinearForm.of(x.representative()));
      }
    }
    return form;
  }

  /** Posts {@code x != y + offset} for two distinct, unfixed variables and a small offset. */
  public void differ(IntVariable x, IntVariable y, long offset) {
    y.exclusions().add(x, offset);
    x.exclusions().add(y, -offset);
  }

  /** Posts that no two are equal. A value leaves the other domains when a variable takes it. */
  public boolean allDifferent(List<IntVariable> members) {
    Set<IntVariable> distinct = new LinkedHashSet<>();
    for (IntVariable member : members) {
      if (!distinct.add(member.representative())) {
        return false;
      }
    }
    IntVariable[] group = distinct.toArray(new IntVariable[0]);
    for (IntVariable member : distinct) {
      member.exclusions().join(group);
      if (member.isFixed()) {
        fixedValues.push(member.exclusions());
      }
    }
    return true;
  }

  /** Wakes a propagator when a small variable loses a value or is fixed to it. */
  public void watchValue(IntVariable variable, long value, Propagator propagator) {
    if (!variable.isFixed() && variable.contains(value)) {
      watch(variable, value, false, propagator);
    }
  }

  /**
   * Wakes a propagator when a small variable is sure to be at most a value, or sure to be above.
   */
  public void watchThreshold(IntVariable variable, long value, Propagator propagator) {
    if (variable.min() <= value && value < variable.max()) {
      watch(variable, value, true, propagator);
    }
  }

  private void watch(IntVariable variable, long value, boolean asThreshold, Propagator propagator) {
    ValueWatchers.Block block = new ValueWatchers.Block(variable, value & -Long.SIZE, asThreshold);
    ValueWatchers watchers = valueWatchers.get(block);
    if (watchers == null) {
      watchers = new ValueWatchers(block);
      engine.trail().put(valueWatchers, block, watchers);
      engine.post(watchers);
    }
    watchers.add(value, propagator);
  }

  void forgetWatchers(ValueWatchers.Block block) {
    ValueWatchers forgotten = valueWatchers.remove(block);
    engine.trail().onUndo(() -> valueWatchers.put(block, forgotten));
  }

  /** Makes two variables one: later constraints see a single representative. */
  public boolean merge(IntVariable first, IntVariable second) {
    IntVariable a = first.representative();
    IntVariable b = second.representative();
    if (a == b) {
      return true;
    }
    IntVariable older = a.index() < b.index() ? a : b;
    IntVariable newer = older == a ? b : a;
    List<IntVariable> newcomers = new ArrayList<>(absorbed.getOrDefault(newer, List.of()));
    newcomers.add(newer);
    for (IntVariable newcomer : newcomers) {
      Exclusions exclusions = newcomer.exclusions;
      if (exclusions != null && exclusions.separatesFrom(older)) {
        return false;
      }
    }
    List<IntVariable> members = absorbed.computeIfAbsent(older, unused -> new ArrayList<>());
    int before = members.size();
    members.addAll(newcomers);
    newer.mergedInto = older;
    engine
        .trail()
        .onUndo(
            () -> {
              newer.mergedInto = null;
              members.subList(before, members.size()).clear();
              if (before == 0) {
                absorbed.remove(older);
              }
            });
    engine.post(new Offset(older, newer, 0));
    return true;
  }

  /** The source of every random choice of a search, so that a seed repeats it. */
  public SplittableRandom random() {
    return random;
  }

  public void setSeed(long seed) {
    random = new SplittableRandom(seed);
  }

  /** The propagators that listen to a variable and are not yet entailed. */
  public Set<Propagator> propagators(IntVariable variable) {
    return variable.watchers.active();
  }

  /** The number of constraints that can still narrow the variable. */
  public int degree(IntVariable variable) {
    Exclusions exclusions = variable.exclusions;
    return (int) variable.watchers.weight(0) + (exclusions == null ? 0 : exclusions.degree());
  }

  /** Like the degree, but a constraint counts more for each conflict that it has caused. */
  public long weightedDegree(IntVariable variable) {
    Exclusions exclusions = variable.exclusions;
    long disequalities = exclusions == null ? 0 : exclusions.degree();
    return variable.watchers.weight(1)
        + (disequalities == 0 ? 0 : disequalities + variable.conflicts);
  }

  /** Sets the listener that is told when propagation is cut short for converging too slowly. */
  public void onStall(Runnable listener) {
    onStall = listener;
  }

  public boolean reportIf(boolean stalled) {
    if (stalled) {
      onStall.run();
    }
    return stalled;
  }

  /** The event log, while a search that learns is going on. */
  public @Nullable EventLog log() {
    return log;
  }

  /** Starts logging events, until the present state is undone. */
  public void attach(EventLog newLog) {
    assert log == null : "searches that learn do not nest";
    log = newLog;
    engine.trail().onUndo(() -> log = null);
    // It is numbered on first use, and must count as part of the root.
    engine.schedule(fixedValues);
  }

  /** How many clauses a search that learns may make of propagators. The others stay as they are. */
  public long encodingBudget() {
    return encodingBudget;
  }

  public void setEncodingBudget(long clauses) {
    encodingBudget = clauses;
  }

  /**
   * Sets the <em>payload</em>: a number that is logged with the next changes, and handed back to
   * the running propagator when it has to explain them.
   */
  public void setPayload(int newPayload) {
    payload = newPayload;
  }

  public int payload() {
    return payload;
  }

  /** Unsubscribes the retired propagators from a variable, until the present state is undone. */
  public void dropRetired(IntVariable variable) {
    variable.watchers.dropRetired(engine.trail());
  }

  /** Whether any propagator or disequality hangs on the variable. */
  public boolean isWatched(IntVariable variable) {
    return !variable.watchers.isEmpty()
        || (variable.exclusions != null && !variable.exclusions.isEmpty());
  }

  /** Whether one of those reasons about single values, and not just about bounds. */
  public boolean isWatchedByValue(IntVariable variable) {
    return variable.watchers.heedsValues()
        || (variable.exclusions != null && !variable.exclusions.isEmpty());
  }

  /** The all-different groups whose first member is this variable. */
  public List<IntVariable[]> groupsLedBy(IntVariable variable) {
    return variable.exclusions == null ? List.of() : variable.exclusions.groupsLed();
  }

  /** The change that was refused to the propagator that ran last, if one was. */
  public @Nullable Wipeout freshConflict() {
    return failedRun == engine.statistics().propagations() ? lastConflict() : null;
  }

  /** The last change that was refused because it would have emptied a domain. */
  public @Nullable Wipeout lastConflict() {
    return failedVariable == null
        ? null
        : new Wipeout(failedVariable, failedRelation, failedValue, failedCause);
  }

  boolean conflict(IntVariable variable, Relation relation, long value) {
    variable.conflicts++;
    failedVariable = variable;
    failedRelation = relation;
    failedValue = value;
    failedCause = engine.cause();
    failedRun = engine.statistics().propagations();
    return false;
  }
}
