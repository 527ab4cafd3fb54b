package dev.trestle.mediator.report;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Undoable;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.projection.CrossingListener;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one run has done, kept within fixed limits however long the run is. */
public final class Recording implements Observer, CrossingListener {
  private static final int MAX_ANSWERS = 50;
  private static final int MAX_CROSSINGS = 1000;

  /** Where a constraint was written, and the text there if it is known. */
  public record Source(String place, String line) {}

  record Crossing(Source source, String direction, String text) {}

  final Mediator mediator;
  final boolean projection;
  final SearchTree tree = new SearchTree();
  final Timeline best = new Timeline();
  final Timeline bound = new Timeline();
  final Deque<String> answers = new ArrayDeque<>();
  final Set<Crossing> crossings = new LinkedHashSet<>();
  final long[] propagations = new long[Culprit.values().length];
  long answerCount;
  long unlistedCrossings;
  long bridges;
  int mostIntegers;
  int mostReals;
  String outcome = "not finished";
  double seconds;

  private final Function<Object, Source> sources;
  private final Names names = new Names();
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

  /** Says how the run has ended, or stands for now. */
  public void conclude(String text) {
    measure();
    outcome = text;
    seconds = now();
  }

  @Override
  public void ran(Priority priority, boolean failed) {
    propagations[Culprit.of(priority).slot]++;
    suspect = failed ? Culprit.of(priority) : suspect;
  }

  @Override
  public void entered(@Nullable Indexed subject, boolean consistent) {
    measure();
    mediator.engine().trail().save(backtrack, tree.current());
    tree.descend(
        () ->
            subject == null
                ? (consistent ? "next try" : "given up")
                : consistent ? names.state(subject) : "another value of " + names.of(subject));
    suspect =
        consistent || subject == null
            ? Culprit.BOUND
            : subject instanceof IntVariable ? Culprit.INTEGER : Culprit.LINEAR;
  }

  @Override
  public Object enteredBelow(@Nullable Object parent, String decision) {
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
    tree.count(Branch.SOLUTIONS);
  }

  @Override
  public void bounded(Rational value) {
    bound.add(now(), value.doubleValue());
  }

  @Override
  public void bridged(IntVariable integer, RealVariable real, @Nullable Object origin) {
    bridges++;
    names.bridge(integer, real);
    cross(origin, "bridge", () -> names.of(integer) + " #== " + names.of(real));
  }

  @Override
  public void projected(Fact<?> mate, boolean toReals, @Nullable Object origin) {
    cross(origin, toReals ? "FD to R" : "R to FD", () -> names.of(mate));
  }

  private void cross(@Nullable Object origin, String direction, Supplier<String> text) {
    if (crossings.size() == MAX_CROSSINGS) {
      unlistedCrossings++;
    } else {
      crossings.add(
          new Crossing(
              origin == null ? new Source("", "") : sources.apply(origin), direction, text.get()));
    }
  }
}
