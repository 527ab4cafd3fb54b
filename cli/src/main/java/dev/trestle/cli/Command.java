package dev.trestle.cli;

import dev.trestle.Report;
import dev.trestle.lang.Options;
import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.Optional;

/** The command line for programs and goals. */
final class Command {
  private Command() {}

  static Exit execute(String[] arguments, Console console, ExecutorFactory executors) {
    if (arguments.length > 0 && arguments[0].equals("solve")) {
      return SolveCommand.execute(
          Arrays.copyOfRange(arguments, 1, arguments.length), null, console, executors);
    }
    if (ToolCall.isOne(arguments)) {
      return ToolCall.execute(arguments, console, executors);
    }
    if (arguments.length > 0 && arguments[0].equals("check")) {
      return CheckCommand.execute(Arrays.copyOfRange(arguments, 1, arguments.length), console);
    }
    Usage usage =
        new Usage(
            "trestle",
            "trestle [OPTION]... [FILE.toy]... [-g GOAL]",
            "Solves goals over integers, reals and terms. Without -g, opens the REPL.",
            "For MPS, LP, FlatZinc and .nl files, see 'trestle solve --help' and 'trestle check --help'.",
            "Pyomo, JuMP and AMPL call 'trestle FILE.nl -AMPL [KEY=VALUE]...', and PuLP calls it like CBC.",
            "");
    usage.files("FILE.toy", "Programs to load.");
    usage.valued("GOAL", "Print every answer to the goal, and exit.", "-g", "--goal");
    usage.valued("N", "Stop after N answers.", "-n");
    usage.flag("Print only the number of answers.", "--count");
    usage.valued(
        "MODE",
        "propagate (the default) reasons with intervals; delay waits until a constraint is linear.",
        "--nonlinear");
    usage.valued(
        "EPS",
        "How far the real end of a bridge may lie from its integer. The default is 0.",
        "--tolerance");
    usage.valued("SECONDS", "Give up on a goal after this long.", "--time-limit");
    usage.valued(
        "N", "Share a goal's first large search among N threads. The default is 1.", "--threads");
    usage.flag("Report the work done, on standard error.", "--stats");
    usage.flag("After no, name a minimal set of constraints that conflict.", "--why");
    usage.flag("Print one JSON object a line: each answer, then a summary.", "--json");
    ReportFile.declare(usage);
    usage.common();
    return usage.run(arguments, console, () -> run(usage, console, executors));
  }

  private static Exit run(Usage usage, Console console, ExecutorFactory executors) {
    Options options =
        Options.DEFAULT
            .withProjection(usage.projection())
            .withDelayNonlinear(usage.value("--nonlinear", Values::delays).orElse(false))
            .withTolerance(usage.value("--tolerance", Values::nonNegative).orElse(Rational.ZERO))
            .withTimeLimit(usage.value("--time-limit", Values::seconds).orElse(null));
    GoalRunner.Format format =
        new GoalRunner.Format(
            usage.value("-n", Values::positive).orElse(Long.MAX_VALUE),
            usage.has("--count"),
            usage.has("--json"),
            usage.has("--stats"),
            usage.has("--why"));
    Session session = new Session(console, options, format, executors);
    session.threads = usage.value("--threads", Values::threads).orElse(1);
    session.load(usage.files());
    Optional<String> goal = usage.value("-g", text -> text);
    ReportFile file = ReportFile.of(usage).orElse(null);
    if (file != null && goal.isEmpty()) {
      throw usage.misuse("--report needs a goal; in the REPL, use /report");
    }
    if (goal.isPresent()) {
      GoalRunner runner = new GoalRunner(session);
      return runner.guard(
          () -> {
            Report report = Report.titled(goal.get());
            Exit exit =
                file == null ? runner.runWatched(goal.get()) : runner.run(goal.get(), report);
            if (file != null && file.compares() && !runner.isCancelled()) {
              session.repeat(report, !options.projection());
            }
            return file == null || file.write(report, console) ? exit : Exit.ERROR;
          });
    }
    if (!executors.equals(ExecutorFactory.THREADS)) {
      throw usage.misuse("a cluster has no REPL: give a goal with -g");
    }
    return console.interactive() ? TerminalRepl.run(session) : new PipedRepl(session).run();
  }
}
