package dev.trestle.search.report;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Undoable;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.projection.CrossingListener;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one run has done, kept within fixed limits however long the run is. */
public final class Recording implements Observer, CrossingListener {
  private static final int MAX_ANSWERS = 50;
  private static final int MAX_CROSSINGS = 5000;
  private static final int MAX_WATCHED = 12;
  private static final int MAX_IMPROVEMENTS = 200;
  private static final int MAX_PRINTED = 20_000;

  /** Where a constraint was written, and the text there if it is known. */
  public record Source(String place, String line) {}

  record Crossing(Source source, String direction, String text) {}

  record Improvement(double seconds, double objective, String finder) {}

  final Mediator mediator;
  final boolean projection;
  final SearchTree tree = new SearchTree();
  final Timeline best = new Timeline();
  final Timeline bound = new Timeline();
  final Deque<String> answers = new ArrayDeque<>();
  final Deque<Improvement> improvements = new ArrayDeque<>();
  final Phases phases = new Phases();
  final StringBuilder printed = new StringBuilder();

  /** The variables at the latest optimum of a goal, each as an equation. */
  List<String> values = List.of();

  long improvementCount;

  /** Each with how often it was made. A search may make one again in each branch. */
  final Map<Crossing, Long> crossings = new LinkedHashMap<>();

  /**
   * The first integers that got a bridge, with their bounds at the last propagation before any
   * search.
   */
  private final Map<IntVariable, Span> watched = new LinkedHashMap<>();

  final List<String> boundsAtStart = new ArrayList<>();
  final long[] propagations = new long[Culprit.values().length];
  long answerCount;
  long unlistedCrossings;
  long bridges;
  long matesToReals;
  long matesToIntegers;
  int mostIntegers;
  int mostReals;
  String outcome = "not finished";
  double seconds;

  private final Function<Object, Source> sources;
  final Names names = new Names();
  private Supplier<Map<Unknown, String>> survey = Map::of;
  private long surveyedAt = -1;
  private @Nullable FdStore copy;
  private final Undoable backtrack = saved -> tree.moveTo((Branch) requireNonNull(saved));
  private Culprit suspect = Culprit.BOUND;

  Recording(Mediator mediator, Function<Object, Source> sources) {
    this.mediator = mediator;
    this.sources = sources;
    projection = mediator.projector().isOn();
  }

  private double now() {
    return (double) mediator.engine().limits().elapsed().toNanos() / 1e9;
  }

  void name(Indexed variable, String name) {
    names.give(variable, name);
  }

  /** Says where to get the user's names for the unknowns that there are at some moment. */
  public void askForNames(Supplier<Map<Unknown, String>> source) {
    survey = source;
  }

  /** The names, brought up to date if there are other unknowns or the search has begun. */
  private Names names() {
    long moment = 2L * mediator.unknownCount() + (tree.root.children.isEmpty() ? 0 : 1);
    if (moment != surveyedAt) {
      surveyedAt = moment;
      Map<Indexed, String> found = new HashMap<>();
      survey
          .get()
          .forEach(
              (unknown, name) ->
                  found.putIfAbsent(
                      unknown.sort() == Sort.INT
                          ? mediator.integer(unknown)
                          : mediator.real(unknown),
                      name));
      names.replace(found);
    }
    return names;
  }

  private void measure() {
    mostIntegers = Math.max(mostIntegers, mediator.fd().variables().size());
    mostReals = Math.max(mostReals, mediator.reals().variables().size());
  }

  /** Of an optimisation the last answers are kept, and otherwise the first. */
  public void answer(Supplier<String> text) {
    measure();
    boolean optimising = !best.points().isEmpty();
    if (!optimising) {
      tree.count(Branch.SOLUTIONS);
    }
    if (optimising && answers.size() == MAX_ANSWERS) {
      answers.removeFirst();
    }
    if (answers.size() < MAX_ANSWERS) {
      answers.add(text.get());
    }
    answerCount++;
  }

  /** Takes the variables at an optimum that a goal goes on from, each as an equation. */
  public void optimum(List<String> equations) {
    values = equations;
    phases.switchTo(Phases.AFTERWARDS, now());
  }

  /** Takes a character that the program has written to the console. */
  public void printed(int codePoint) {
    if (printed.length() < MAX_PRINTED) {
      printed.appendCodePoint(codePoint).append(printed.length() < MAX_PRINTED ? "" : "...");
    }
  }

  boolean isOptimisation() {
    return !best.points().isEmpty() || !bound.points().isEmpty();
  }

  boolean hasMoreThanAnswers() {
    return !printed.isEmpty() || !values.isEmpty();
  }

  @Override
  public void turnedTo(String worker) {
    phases.switchTo(worker.isEmpty() ? Phases.PREPARATION : worker, now());
  }

  /** Says how the run has ended, or stands for now. */
  public void conclude(String text) {
    measure();
    outcome = text;
    seconds = now();
    phases.switchTo(phases.current(), seconds);
  }

  @Override
  public void ran(Priority priority, boolean failed) {
    propagations[Culprit.of(priority).slot]++;
    if (tree.root.children.isEmpty() && !failed) {
      watched.replaceAll((integer, before) -> integer.span());
    }
    suspect = failed ? Culprit.of(priority) : suspect;
  }

  @Override
  public void entered(@Nullable Indexed subject, boolean consistent) {
    measure();
    noteStart();
    FdStore store = subject instanceof IntVariable integer ? integer.store() : mediator.fd();
    if (store != mediator.fd() && store != copy) {
      nameCopies(store);
    }
    store.engine().trail().save(backtrack, tree.current());
    tree.descend(
        () ->
            subject == null
                ? (consistent ? "next try" : "given up")
                : consistent ? names().state(subject) : "another value of " + names().of(subject));
    suspect =
        consistent || subject == null
            ? Culprit.BOUND
            : subject instanceof IntVariable ? Culprit.INTEGER : Culprit.LINEAR;
  }

  @Override
  public Object enteredBelow(@Nullable Object parent, String decision) {
    noteStart();
    tree.moveTo(parent == null ? tree.root : (Branch) parent);
    tree.descend(() -> decision);
    suspect = Culprit.LINEAR;
    return tree.current();
  }

  @Override
  public void failed() {
    tree.count(suspect.slot);
  }

  @Override
  public void improved(Rational objective) {
    best.add(now(), objective.doubleValue());
    String worker = mediator.engine().statistics().worker();
    String finder = worker.isEmpty() || !phases.isSearching() ? Phases.BRANCHING : worker;
    phases.countSolution(finder);
    if (Double.isFinite(objective.doubleValue())) {
      improvements.add(new Improvement(now(), objective.doubleValue(), finder));
      improvementCount++;
    }
    if (improvements.size() > MAX_IMPROVEMENTS) {
      improvements.removeFirst();
    }
    tree.count(Branch.SOLUTIONS);
  }

  @Override
  public void bounded(Rational value) {
    bound.add(now(), value.doubleValue());
  }

  @Override
  public void bridged(IntVariable integer, RealVariable real, @Nullable Object origin) {
    bridges++;
    if (watched.size() < MAX_WATCHED && tree.root.children.isEmpty()) {
      watched.put(integer, integer.span());
    }
    names.bridge(integer, real);
    cross(origin, "bridge", () -> names().of(integer) + " #== " + names.of(real));
  }

  @Override
  public void projected(Fact<?> mate, boolean toReals, @Nullable Object origin) {

    matesToReals += toReals ? 1 : 0;
    matesToIntegers += toReals ? 0 : 1;
    cross(origin, toReals ? "FD to R" : "R to FD", () -> names().of(mate));
  }

  /** A search with solvers of its own declares the same unknowns first, and in the same order. */
  private void nameCopies(FdStore store) {
    copy = store;
    List<IntVariable> originals = mediator.integers();
    for (int i = 0; i < Math.min(originals.size(), store.variables().size()); i++) {
      names().share(originals.get(i), store.variables().get(i));
    }
  }

  private void noteStart() {
    if (!phases.isSearching()) {
      phases.switchTo(Phases.BRANCHING, now());
    }
    watched.forEach(
        (integer, span) ->
            boundsAtStart.add(
                names().of(integer)
                    + (span.low().equals(span.high()) ? " = " : " in ")
                    + IntegerSet.of(span)));
    watched.clear();
  }

  private void cross(@Nullable Object origin, String direction, Supplier<String> text) {
    if (crossings.size() == MAX_CROSSINGS) {
      unlistedCrossings++;
    } else {
      crossings.merge(
          new Crossing(
              origin == null ? new Source("", "") : sources.apply(origin), direction, text.get()),
          1L,
          Long::sum);
    }
  }
}
