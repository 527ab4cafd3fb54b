package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.Conflict;
import dev.trestle.Duals;
import dev.trestle.Report;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.formats.FormatException;
import dev.trestle.formats.job.FileRecipe;
import dev.trestle.formats.job.Job;
import dev.trestle.formats.job.JobOptions;
import dev.trestle.formats.job.JobOutcome;
import dev.trestle.formats.job.Origin;
import dev.trestle.formats.job.ToolReply;
import dev.trestle.formats.solution.Certificate;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code trestle solve}: reads a file of MPS, LP, FlatZinc or AMPL, solves it and reports. */
final class SolveCommand {

  private final Usage usage;
  private final Console console;

  private final ExecutorFactory executors;
  private final @Nullable ToolCall tool;
  private @Nullable Path solutionFile;

  private SolveCommand(
      Usage usage, @Nullable ToolCall tool, Console console, ExecutorFactory executors) {
    this.tool = tool;
    this.executors = executors;
    this.usage = usage;
    this.console = console;
  }

  /** The tool is null unless the arguments are translated from its call. */
  static Exit execute(
      String[] arguments, @Nullable ToolCall tool, Console console, ExecutorFactory executors) {
    Usage usage =
        new Usage(
            "trestle solve",
            "trestle solve [OPTION]... FILE",
            "Solves a file of MPS, CPLEX LP, FlatZinc or AMPL's .nl, which may be gzipped.",
            "");
    usage.files("FILE", "Its name tells the format if it can, and otherwise its content does.");
    usage.valued("SECONDS", "Stop after this long, with the best solution so far.", "--time-limit");
    usage.valued("MILLIS", "The same in milliseconds; 0 is no limit.", "-t");
    usage.valued(
        "WORK",
        "Stop after this much work, of which about 1e7 take a second. Each run then gives the same answer, on several threads too.",
        "--work-limit");
    usage.valued("N", "Stop after N solutions.", "-n");
    usage.valued("FRACTION", "Stop once the gap is at most this, such as 0.01 or 1%.", "--gap");
    usage.valued(
        "FILE", "Start from the values in this file: a name and a value on each line.", "--start");
    usage.valued("FILE", "Write the solution to this file, in the same form.", "--solution");
    usage.flag("Log the progress of the search, on standard error.", "--log");
    usage.flag("FlatZinc: print all solutions, or each better one.", "-a");
    usage.flag("FlatZinc: print each better solution.", "-i");
    usage.flag("FlatZinc: free search, with the annotations only as advice.", "-f");
    usage.valued(
        "EPS",
        "How far a row or a float relation may miss, relative to its size. The default is 0 for MPS and LP, and 1e-9 for FlatZinc and .nl.",
        "--float-tolerance");
    usage.flag("MPS, LP and .nl: maximise, whatever the file says.", "--maximize");
    usage.flag("MPS, LP and .nl: minimise, whatever the file says.", "--minimize");
    usage.valued("SEED", "Seed the random choices of the search.", "-r", "--seed");
    usage.valued(
        "N", "Use at most N threads. The default, or 0, is one for each core.", "-p", "--threads");
    usage.flag("Report the work done.", "-s", "--stats");
    usage.flag(
        "If there is no solution, name a minimal set of constraints that conflict.", "--why");
    usage.flag(
        "Show slacks, dual values and reduced costs. With --solution, also write what check needs to prove an LP optimal or infeasible.",
        "--duals");
    usage.flag("The same, with the ranges of the costs and the right sides.", "--sensitivity");
    usage.flag("Print one JSON object.", "--json");
    usage.flag(
        "As MiniZinc expects, default to one thread and exit with 0 unless there is an error.",
        "--minizinc");
    ReportFile.declare(usage);
    usage.common();
    return usage.run(arguments, console, new SolveCommand(usage, tool, console, executors)::run);
  }

  private JobOptions options(@Nullable Report report) {
    Optional<Long> wanted = usage.value("-n", Values::whole);
    if (wanted.orElse(0L) < 0) {
      throw usage.misuse(
          "-n: expected a whole number from 0 up, but found '" + wanted.orElseThrow() + "'");
    }
    Optional<Duration> millis =
        usage
            .value("-t", text -> Values.seconds(text).dividedBy(1000))
            .filter(limit -> !limit.isZero());
    return new JobOptions(
        usage.has("-a") || wanted.isPresent(),
        wanted.filter(count -> count > 0).orElse(Long.MAX_VALUE),
        usage.has("-f"),
        usage.value("-r", Values::whole).orElse(0L),
        usage.projection(),
        usage.value("--time-limit", Values::seconds).or(() -> millis).orElse(null),
        usage.value("--float-tolerance", Values::nonNegative).orElse(null),
        usage.sense(),
        report,
        tool == null ? Origin.PERSON : tool.relaxes ? Origin.TOOL_RELAXING : Origin.TOOL);
  }

  private Exit run() {
    if (usage.files().size() != 1) {
      throw usage.misuse("solve takes one file, but was given " + usage.files().size());
    }
    String name = usage.files().get(0);
    ReportFile file = ReportFile.of(usage).orElse(null);
    Report report = Report.titled(name);
    JobOptions options = options(file == null ? null : report);
    int threads =
        usage.value("-p", SolveCommand::threads).orElse(usage.has("--minizinc") ? 1 : cores());
    Rational gap = usage.value("--gap", SolveCommand::gap).orElse(Rational.ZERO);
    long work = usage.value("--work-limit", Values::positive).orElse(Long.MAX_VALUE);
    Path start = usage.value("--start", Path::of).orElse(null);
    solutionFile = usage.value("--solution", target -> writable(target, name)).orElse(null);
    try {
      Job job = new Job(Path.of(name), options);
      job.steer(gap, start, usage.has("--log") ? console::error : null);
      job.limitWork(work);
      job.share(
          file != null
              ? Threads.ONE
              : executors.create(threads, () -> FileRecipe.of(Path.of(name), options)));
      if (usage.has("--minizinc") || tool != null) {
        Interruption.onParentExit(job::cancel);
      }
      Exit exit =
          Interruption.guard(
              job::cancel,
              () -> true,
              () -> {
                Exit solved = solve(job, new FractionPrinter(threads));
                return file == null || file.write(report, console) ? solved : Exit.ERROR;
              });
      if (file == null || !file.compares() || exit == Exit.ERROR) {
        return exit;
      }
      Duration patience = ReportFile.patience(job.elapsed(), options.timeLimit());
      Job opposite = new Job(Path.of(name), options.opposite(patience));
      opposite.read();
      opposite.solve(null);
      return file.write(report, console) ? exit : Exit.ERROR;
    } catch (IOException | UncheckedIOException | InvalidPathException problem) {
      console.error(unreadable(problem, name));
    } catch (ArithmeticException tooLarge) {
      console.error(name + ": " + tooLarge.getMessage());
    }
    return Exit.ERROR;
  }

  /**
   * The message for a file that cannot be read, which is the named one unless the problem knows
   * better.
   */
  static String unreadable(Exception problem, String name) {
    Exception cause =
        problem instanceof UncheckedIOException unchecked
            ? requireNonNull(unchecked.getCause())
            : problem;
    if (cause instanceof FormatException) {
      return String.valueOf(cause.getMessage());
    }
    String file =
        cause instanceof FileSystemException system && system.getFile() != null
            ? system.getFile()
            : name;
    return "cannot read " + file + ": " + Values.cause(cause);
  }

  private static int cores() {
    return Math.min(Runtime.getRuntime().availableProcessors(), Threads.MAX_COUNT);
  }

  /** As for other solvers, 0 leaves the choice to the solver. */
  private static int threads(String text) {
    return Values.nonNegative(text).signum() == 0 ? cores() : Values.threads(text);
  }

  private static Rational gap(String text) {
    return text.endsWith("%")
        ? Values.nonNegative(text.substring(0, text.length() - 1)).divide(Rational.of(100))
        : Values.nonNegative(text);
  }

  /** Refuses a path before any work is done. */
  private static Path writable(String target, String model) {
    Path path = Path.of(target);
    ReportFile.requireWritable(path);
    try {
      if (Files.isRegularFile(path)
          && Files.exists(Path.of(model))
          && Files.isSameFile(path, Path.of(model))) {
        throw new IllegalArgumentException("cannot write " + path + ": it is the model");
      }
    } catch (IOException problem) {
      throw new IllegalArgumentException(
          "cannot write " + path + ": " + Values.cause(problem), problem);
    }
    return path;
  }

  /**
   * Returns false after saying what went wrong. With nothing to write, the file is left as it is.
   */
  private boolean save(Job job, @Nullable Solution solution, @Nullable Certificate certificate) {
    try {
      if (solutionFile != null && (solution != null || certificate != null)) {
        job.write(solution, certificate, solutionFile);
      } else if (solutionFile != null) {
        console.error("There is no solution to write to " + solutionFile + ".");
      }
      return true;
    } catch (IOException problem) {
      console.error("cannot write " + solutionFile + ": " + Values.cause(problem));
      return false;
    }
  }

  /** A part of a job. */
  private interface Stage<T> {
    T run() throws IOException;
  }

  /** A report cannot be written while the search still adds to it, so that search is waited for. */
  private <T> T watched(Job job, Stage<T> stage, Supplier<T> fallback) {
    return Watchdog.await(
        () -> {
          try {
            return stage.run();
          } catch (IOException problem) {
            throw new UncheckedIOException(problem);
          }
        },
        () -> job.isDue() && !usage.has("--report"),
        fallback);
  }

  private JobOutcome search(Job job, LiveLine live, boolean eager) {
    if (!usage.has("--log")) {
      live.watch(
          () ->
              LiveLine.describe(
                  job.progress().nodes(),
                  job.progress().objective().orElse(null),
                  job.progress().bound().orElse(null)));
    }
    Consumer<Solution> printer =
        solution -> {
          if (!live.aside(() -> console.print(FlatZincProtocol.solution(job, solution)))) {
            job.cancel();
          }
        };
    return watched(job, () -> job.solve(eager ? printer : null), job::abandon);
  }

  /** Why another solver may give another answer. */
  private Optional<String> note(Job job, JobOutcome ending) {
    return job.reachedLargeBound(ending)
        .or(
            () ->
                tool != null
                    ? Optional.empty()
                    : watched(job, () -> job.diagnose(ending), Optional::empty));
  }

  private Exit answer(ToolCall caller, Job job, JobOutcome ending, @Nullable Conflict conflict) {
    Optional<Duals> duals =
        caller.wantsDuals ? watched(job, ending::duals, Optional::empty) : Optional.empty();
    return caller.answer(
        new ToolReply(job, ending, duals.orElse(null)),
        conflict == null
            ? List.of()
            : List.of("These cannot hold together: " + String.join(", ", conflict.labels())));
  }

  private DualOutcome duals(Job job, JobOutcome ending) {
    if (!usage.has("--duals") && !usage.has("--sensitivity")) {
      return DualOutcome.NONE;
    }
    DualOutcome found =
        watched(
            job, () -> DualOutcome.of(job, ending, solutionFile != null), () -> DualOutcome.LATE);
    return usage.has("--sensitivity")
        ? watched(job, () -> found.withRanges(job), found::withoutRanges)
        : found;
  }

  private Exit solve(Job job, FractionPrinter printer) {
    if (usage.has("--json")) {
      job.leaveTimeFor(printer::estimate);
    }
    Stage<Boolean> read =
        () -> {
          job.read();
          return true;
        };
    boolean inTime = watched(job, read, () -> false);
    job.warnings().forEach(console::error);
    Duration reading = job.elapsed();
    boolean protocol =
        (job.isFlatZinc() || (!inTime && usage.has("--minizinc"))) && !usage.has("--json");
    boolean eager = protocol && (usage.has("-a") || usage.has("-n") || usage.has("-i"));
    JobOutcome ending;
    Optional<String> note;
    Conflict conflict = null;
    try (LiveLine live = new LiveLine(console)) {
      ending = inTime ? search(job, live, eager) : job.abandon();
      note = note(job, ending);
      if (ending.status() == Status.INFEASIBLE && usage.has("--why")) {
        conflict = watched(job, job::conflict, Optional::<Conflict>empty).orElse(null);
      }
    }
    if (tool != null) {
      note.ifPresent(console::error);
      return answer(tool, job, ending, conflict);
    }
    DualOutcome dual = duals(job, ending);
    SolveReport report = new SolveReport(job, ending, conflict, dual.report());
    if (protocol) {
      FlatZincProtocol.ending(job, ending, !eager, conflict, usage.has("-s") ? reading : null)
          .forEach(console::print);
    } else if (usage.has("--json")) {
      report.writeJson(printer, console.out());
      printer.note().ifPresent(console::error);
    } else {
      console.print(report.text());
    }
    note.ifPresent(console::error);
    Optional.ofNullable(dual.note()).ifPresent(console::error);
    if (ending.status() == Status.INFEASIBLE && usage.has("--why") && conflict == null) {
      console.error("A limit was reached before any constraints that conflict were found.");
    }
    if (!protocol && usage.has("-s")) {
      console.error(
          ending.work().nodes()
              + " nodes, "
              + ending.work().failures()
              + " failures, "
              + job.elapsed().toMillis()
              + " ms, of which "
              + reading.toMillis()
              + " reading");
    }
    if (!save(job, ending.solution(), dual.certificate())) {
      return Exit.ERROR;
    }
    return usage.has("--minizinc") || ending.solution() != null
        ? Exit.FOUND
        : ending.status() == Status.INFEASIBLE ? Exit.NONE : Exit.LIMIT;
  }
}
