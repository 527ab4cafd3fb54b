package dev.trestle.formats.job;

import static java.util.Objects.requireNonNull;

import dev.trestle.Conflict;
import dev.trestle.Limit;
import dev.trestle.Model;
import dev.trestle.Progress;
import dev.trestle.RealExpr;
import dev.trestle.Result;
import dev.trestle.SearchStoppedException;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.linear.FarkasRay;
import dev.trestle.formats.linear.LargeBounds;
import dev.trestle.formats.solution.Certificate;
import dev.trestle.formats.solution.SolutionWriter;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Solves one file for the command. No solution leaves here unchecked. */
public final class Job {
  private final Path path;
  private final JobOptions options;
  private final Deadline deadline;
  private @Nullable Source source;

  // Other threads look at these, to show progress, to cancel or to give up.
  private volatile @Nullable Format format;
  private volatile Reading reading = Reading.empty();
  private volatile Model running = reading.contents().model();

  private final SolutionFeed feed = new SolutionFeed(() -> contents().model());

  private boolean isRead;
  private SearchExecutor executor = Threads.ONE;
  private long workLimit = Long.MAX_VALUE;
  private @Nullable Function<List<Rational>, Duration> printing;
  private Rational gap = Rational.ZERO;
  private @Nullable Consumer<String> log;
  private @Nullable Path startFile;
  private @Nullable Source startSource;

  /** Starts the clock. */
  public Job(Path path, JobOptions options) {
    this.path = path;
    this.options = options;
    deadline = new Deadline(options.timeLimit());
  }

  /** Reads the file, unless the time limit or a cancellation comes first. */
  public void read() throws IOException {
    try {
      source = new Source(path, deadline::checkpoint);
      format = Format.of(source);
      startSource = startFile == null ? null : new Source(startFile, deadline::checkpoint);
      read(false);
    } catch (Deadline.Overdue overdue) {
      isRead = false;
    }
  }

  private void read(boolean loosened) throws IOException {
    reading =
        Reading.of(requireNonNull(source), requireNonNull(format), options, loosened, startSource);
    running = contents().model();
    FlatZinc file = reading.flatZinc();
    if (file != null && startSource != null) {
      file.skipWarmStart("a start is given");
    } else if (file != null && lists()) {
      file.skipWarmStart("solutions are being listed");
    } else if (file != null) {
      running.setProjection(options.projection());
      file.useWarmStart(deadline.left());
    }
    isRead = true;
  }

  private boolean lists() {
    return options.all() && contents().objective() == null;
  }

  /** Whether it has been cancelled or has reached its time limit. Any thread may ask. */
  public boolean isDue() {
    return deadline.isDue();
  }

  /** Whether the time limit has passed by more than some time. Any thread may ask. */
  public boolean isLateBy(Duration time) {
    Duration limit = options.timeLimit();
    return limit != null && elapsed().minus(time).compareTo(limit) > 0;
  }

  private Contents contents() {
    return reading.contents();
  }

  /** Says who does the searches. */
  public void share(SearchExecutor newExecutor) {
    executor = newExecutor;
  }

  /** Says before reading at what gap to stop, what file to start from, and where to log. */
  public void steer(
      Rational gapLimit, @Nullable Path solutionFile, @Nullable Consumer<String> lines) {
    gap = gapLimit;
    startFile = solutionFile;
    log = lines;
  }

  /** Ends the search early by the time that the values of its best solution will take to print. */
  public void leaveTimeFor(Function<List<Rational>, Duration> printingTime) {
    printing = printingTime;
  }

  /** Limits the work of each search, which then repeats itself. */
  public void limitWork(long work) {
    workLimit = work;
  }

  public void write(@Nullable Solution solution, @Nullable Certificate certificate, Path file)
      throws IOException {
    SolutionWriter.write(file, contents(), solution, certificate);
  }

  public boolean isFlatZinc() {
    return format == Format.FLATZINC;
  }

  public List<String> warnings() {
    return contents().warnings();
  }

  public @Nullable RealExpr objective() {
    return contents().objective();
  }

  /** Each objective by its name, if the file ranks them. */
  public Map<String, RealExpr> objectives() {
    return contents().objectivesByName();
  }

  public Map<String, RealExpr> variables() {
    return contents().variables();
  }

  Map<String, RealExpr> rows() {
    return reading.rows();
  }

  public Set<String> booleans() {
    FlatZinc flatZinc = reading.flatZinc();
    return flatZinc == null ? Set.of() : flatZinc.booleans();
  }

  /** A solution of FlatZinc as MiniZinc reads it. */
  public List<String> assignments(Solution solution) {
    return requireNonNull(reading.flatZinc()).assignments(solution);
  }

  public Progress progress() {
    return contents().model().progress();
  }

  public long solutions() {
    return feed.count();
  }

  public Duration elapsed() {
    return deadline.elapsed();
  }

  /** Ends the search as if at its time limit. Any thread may call it. */
  public void cancel() {
    deadline.cancel();
    running.cancel();
  }

  /** How the job stands, for a thread that will wait no longer. Nothing more is shown after it. */
  public JobOutcome abandon() {
    cancel();
    Solution latest = feed.close();
    Progress work = progress();
    return new JobOutcome(
        latest == null ? Status.UNKNOWN : Status.FEASIBLE,
        latest,
        // The search may have gone on to a later objective.
        objectives().size() > 1 ? null : work.bound().orElse(null),
        false,
        work);
  }

  /** A name from the file, without anything that could steer a terminal. */
  public static String printable(String name) {
    return Source.printable(name);
  }

  /** Constraints that conflict, unless a limit came before any were found. */
  public Optional<Conflict> conflict() {
    return prepared()
        .conflict()
        .map(
            found ->
                new Conflict(
                    found.labels().stream().map(Source::printable).toList(), found.isMinimal()));
  }

  /**
   * For an MPS or LP file: a warning, if the solution reaches a bound that others take for
   * infinite.
   */
  public Optional<String> reachedLargeBound(JobOutcome ending) {
    LargeBounds bounds = reading.largeBounds();
    Solution solution = ending.solution();
    return bounds == null || solution == null || ending.status() == Status.UNBOUNDED
        ? Optional.empty()
        : bounds.warning(solution);
  }

  /**
   * For an MPS or LP file: a note, if a proof rests on rounding or on a large bound that is not
   * reached.
   */
  public Optional<String> diagnose(JobOutcome ending) throws IOException {
    LargeBounds bounds = reading.largeBounds();
    if (bounds == null || !ending.exhausted()) {
      return bounds == null ? Optional.empty() : Diagnosis.atLimit(reading, tolerance(), ending);
    }
    Diagnosis diagnosis =
        new Diagnosis(
            requireNonNull(source), requireNonNull(format), this::solveVariant, this::elapsed);
    boolean isInfeasible = ending.status() == Status.INFEASIBLE;
    try {
      Optional<String> note =
          bounds.isEmpty() || (!isInfeasible && bounds.matterOnlyIfReached())
              ? Optional.empty()
              : diagnosis.withoutLargeBounds(contents(), ending);
      return note.isEmpty() && isInfeasible ? diagnosis.nearMiss() : note;
    } catch (Deadline.Overdue overdue) {
      return Optional.empty();
    }
  }

  /** For an MPS or LP file: multipliers that refute its linear rows, if they have no solution. */
  public Optional<Certificate> farkasRay() throws IOException {
    try {
      return reading.largeBounds() == null
          ? Optional.empty()
          : FarkasRay.find(
              Reading.linear(requireNonNull(source), requireNonNull(format)),
              variant -> solveVariant(variant, ChronoUnit.FOREVER.getDuration()));
    } catch (Deadline.Overdue | SearchStoppedException limit) {
      return Optional.empty();
    }
  }

  private Result solveVariant(Contents variant, Duration patience) {
    running = variant.model();
    Duration left = deadline.left();
    running.setTimeLimit(left == null || left.compareTo(patience) > 0 ? patience : left);
    try {
      return variant.solve(null);
    } finally {
      running = contents().model();
    }
  }

  /** The listener is shown each solution as it is found. The file must have been {@link #read}. */
  public JobOutcome solve(@Nullable Consumer<Solution> newListener) throws IOException {
    feed.setListener(newListener);
    if (!isRead) {
      return abandon();
    }
    JobOutcome ending = search();
    if (ending.solution() != null || !reading.canBeLoosened()) {
      return ending;
    }
    // A number may have been rounded to one that looks exact.
    try {
      deadline.checkpoint();
      read(true);
    } catch (Deadline.Overdue overdue) {
      return new JobOutcome(Status.UNKNOWN, null, null, false, ending.work());
    }
    return search();
  }

  private Model prepared() {
    Model model = contents().model();
    model.setTimeLimit(deadline.left());
    if (printing != null && options.timeLimit() != null) {
      model.cancelWhen(deadline::isInReserve);
    }
    model.setSeed(options.seed());
    model.setGapLimit(Collections.max(List.of(gap, reading.closedGap(tolerance()))));
    model.setWorkLimit(workLimit);
    Consumer<String> lines = log;
    model.setLog(lines == null ? null : line -> lines.accept(printable(line)));
    ModelAccess.get().setExecutor(model, executor);
    model.setReport(options.report());
    model.setProjection(options.projection());
    return model;
  }

  private Rational tolerance() {
    return options.tolerance(requireNonNull(format));
  }

  private JobOutcome search() {
    FlatZinc file = reading.flatZinc();
    if (file != null) {
      file.useSearch(options.freeSearch());
    }
    if (file != null && lists()) {
      return enumerate(file);
    }
    prepared().setListener(this::report);
    Result result = contents().solve(file == null ? null : file.integerObjective());
    Progress work = progress();
    Status status = result.status();
    Solution solution = feed.release(result.solution().orElse(null));
    Solution near =
        status == Status.NOT_ATTAINED && tolerance().signum() > 0
            ? approach(result.bound().orElseThrow())
            : null;
    // A non-linear minimum on an open end is enclosed, without being proved attained or not.
    boolean mayBeEnclosed = file == null ? format == Format.NL : file.integerObjective() == null;
    double closed = (mayBeEnclosed ? tolerance() : reading.closedGap(tolerance())).doubleValue();
    if (status == Status.FEASIBLE && closed > 0 && result.gap().orElse(1) <= closed) {
      status = Status.OPTIMAL;
    }
    if (near != null) {
      feed.check(near);
      status = Status.OPTIMAL;
      solution = near;
    }
    return new JobOutcome(
        status,
        solution,
        result.bound().orElse(null),
        status == Status.OPTIMAL || status == Status.INFEASIBLE,
        work,
        status != Status.OPTIMAL && result.stoppedBy().equals(Optional.of(Limit.GAP)),
        result);
  }

  /** Under strict inequalities, a solution within the tolerance of the limit counts as optimal. */
  private @Nullable Solution approach(Rational limit) {
    RealExpr objective = requireNonNull(contents().objective());
    Rational slack = tolerance().multiply(limit.signum() == 0 ? Rational.ONE : limit.abs());
    // Any nearer, and a double could not tell it from the limit.
    RealExpr shortfall = objective.minus(limit).times(contents().maximize() ? -1 : 1);
    contents().model().post(shortfall.le(slack).and(shortfall.times(2).ge(slack)));
    return prepared().solve().solution().orElse(null);
  }

  private JobOutcome enumerate(FlatZinc file) {
    Enumeration search = new Enumeration(this::prepared, file.shownIntegers());
    Solution last = null;
    for (Solution next = search.next();
        next != null;
        next = solutions() < options.maxSolutions() ? search.next() : null) {
      feed.add(next);
      last = feed.release(next);
    }
    // Other threads may have run ahead.
    contents().model().cancel();
    if (last == null) {
      return new JobOutcome(
          search.isComplete() ? Status.INFEASIBLE : Status.UNKNOWN,
          null,
          null,
          search.isComplete(),
          progress());
    }

    // Each assignment of the integers is shown once, however many floats fit it.
    return new JobOutcome(
        Status.FEASIBLE, last, null, search.isComplete() && !file.showsFloats(), progress());
  }

  private void report(Solution solution) {
    if (printing != null) {
      deadline.reserve(printing.apply(ModelAccess.get().point(solution)));
    }
    feed.add(solution);
    if (solutions() >= options.maxSolutions() && contents().objective() != null) {
      contents().model().cancel();
    }
  }
}
