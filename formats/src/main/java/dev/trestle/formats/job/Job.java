package dev.trestle.formats.job;

import static java.util.Objects.requireNonNull;

import dev.trestle.Model;
import dev.trestle.Progress;
import dev.trestle.RealExpr;
import dev.trestle.Result;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.LpReader;
import dev.trestle.formats.linear.MpsReader;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Crews;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Solves one file for the command. No solution leaves here unchecked. */
public final class Job {
  private final Source source;
  private final JobOptions options;
  private final Rational tolerance;
  private final long start = System.nanoTime();

  // What the file was last read into. Other threads look at the model's progress, and cancel it.
  private volatile Contents contents;
  private @Nullable FlatZinc flatZinc;

  private volatile boolean cancelled;
  private @Nullable Consumer<Solution> listener;
  private long solutions;
  private Crew crew = Threads.ONE;

  /** Reads the file. */
  public Job(Path path, JobOptions options) throws IOException {
    this.source = new Source(path);
    this.options = options;
    tolerance = options.floatTolerance() == null ? FlatZinc.TOLERANCE : options.floatTolerance();
    contents =
        switch (Format.of(source)) {
          case MPS -> MpsReader.read(source);
          case LP -> LpReader.read(source);
          case FLATZINC -> {
            flatZinc = FlatZincReader.read(source, tolerance, false);
            yield flatZinc.contents();
          }
        };
  }

  /** Says who does the searches. */
  public void share(Crew newCrew) {
    crew = newCrew;
  }

  public boolean isFlatZinc() {
    return flatZinc != null;
  }

  public List<String> warnings() {
    return contents.warnings();
  }

  public @Nullable RealExpr objective() {
    return contents.objective();
  }

  public Map<String, RealExpr> variables() {
    return contents.variables();
  }

  public Set<String> booleans() {
    return flatZinc == null ? Set.of() : flatZinc.booleans();
  }

  /** A solution of FlatZinc as MiniZinc reads it. */
  public List<String> assignments(Solution solution) {
    return requireNonNull(flatZinc).assignments(solution);
  }

  public Progress progress() {
    return contents.model().progress();
  }

  public long solutions() {
    return solutions;
  }

  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** Ends the search as if at its time limit. Any thread may call it. */
  public void cancel() {
    cancelled = true;
    contents.model().cancel();
  }

  /** A name from the file, without anything that could steer a terminal. */
  public static String printable(String name) {
    return Source.printable(name);
  }

  /** The labels of a minimal set of constraints that conflict. */
  public List<String> why() {
    return prepared().why().stream().map(Source::printable).toList();
  }

  /** The listener is shown each solution as it is found. */
  public Ending solve(@Nullable Consumer<Solution> newListener) throws IOException {
    listener = newListener;
    Ending ending = search();
    if (ending.solution() == null && flatZinc != null && flatZinc.canBeLoosened() && !cancelled) {
      // MiniZinc may have rounded a constant to one that looks exact.
      flatZinc = FlatZincReader.read(source, tolerance, true);
      contents = flatZinc.contents();
      ending = search();
    }
    return ending;
  }

  private Model prepared() {
    Model model = contents.model();
    Duration left =
        cancelled
            ? Duration.ZERO
            : options.timeLimit() == null ? null : options.timeLimit().minus(elapsed());
    model.setTimeLimit(left != null && left.isNegative() ? Duration.ZERO : left);
    model.setSeed(options.seed());
    Crews.assign(model, crew);
    model.setReport(options.report());
    model.setProjection(options.projection());
    return model;
  }

  private Ending search() {
    FlatZinc file = flatZinc;
    if (file != null) {
      file.useSearch(options.freeSearch());
    }
    if (file != null && options.all() && contents.objective() == null) {
      return enumerate(file);
    }
    prepared().setListener(this::report);
    Result result = contents.solve(file == null ? null : file.integerObjective());
    Progress work = progress();
    Status status = result.status();
    Solution solution = result.solution().orElse(null);
    if (solution != null && listener == null) {
      check(solution);
    }
    Solution near =
        status == Status.NOT_ATTAINED && tolerance.signum() > 0
            ? approach(result.bound().orElseThrow())
            : null;
    if (near != null) {
      check(near);
      status = Status.OPTIMAL;
      solution = near;
    }
    return new Ending(
        status,
        solution,
        result.bound().orElse(null),
        status == Status.OPTIMAL || status == Status.INFEASIBLE,
        work);
  }

  /** Under strict inequalities, a solution within the tolerance of the limit counts as optimal. */
  private @Nullable Solution approach(Rational limit) {
    RealExpr objective = requireNonNull(contents.objective());
    Rational slack = tolerance.multiply(limit.signum() == 0 ? Rational.ONE : limit.abs());
    // Any nearer, and a double could not tell it from the limit.
    RealExpr shortfall = objective.minus(limit).times(contents.maximize() ? -1 : 1);
    contents.model().post(shortfall.le(slack).and(shortfall.times(2).ge(slack)));
    return prepared().solve().solution().orElse(null);
  }

  private Ending enumerate(FlatZinc file) {
    Enumeration search = new Enumeration(this::prepared, file.shownIntegers());
    Solution last = null;
    for (Solution next = search.next();
        next != null;
        next = solutions < options.maxSolutions() ? search.next() : null) {
      check(next);
      show(next);
      last = next;
    }
    // Other threads may have run ahead.
    contents.model().cancel();
    if (last == null) {
      return new Ending(
          search.isComplete() ? Status.INFEASIBLE : Status.UNKNOWN,
          null,
          null,
          search.isComplete(),
          progress());
    }

    // Each assignment of the integers is shown once, however many floats fit it.
    return new Ending(
        Status.FEASIBLE, last, null, search.isComplete() && !file.showsFloats(), progress());
  }

  private void report(Solution solution) {
    if (listener != null) {
      check(solution);
    }
    show(solution);
    if (solutions >= options.maxSolutions() && contents.objective() != null) {
      contents.model().cancel();
    }
  }

  private void show(Solution solution) {
    solutions++;
    if (listener != null) {
      listener.accept(solution);
    }
  }

  private void check(Solution solution) {
    List<String> broken = contents.model().violations(solution);
    if (!broken.isEmpty()) {
      throw new IllegalStateException(
          "a solution was withheld, since it breaks " + Source.printable(broken.get(0)));
    }
  }
}
