package dev.trestle.cli;

import dev.trestle.Report;
import dev.trestle.lang.Answer;
import dev.trestle.lang.Inputs;
import dev.trestle.lang.Query;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints the answers to a goal without asking anything. */
final class GoalRunner {
  /** How many answers to find, and how to show them. */
  record Format(long limit, boolean countOnly, boolean json, boolean statistics, boolean why) {}

  private final Session session;
  private final Console console;
  private final Format format;
  private final long start = System.nanoTime();
  private long answers;

  /** Null for a goal of the command line. */
  private @Nullable String entry;

  // What a signal has to stop: the query, or the thread that explains it.
  private volatile @Nullable Query running;
  private @Nullable Thread explaining;
  private volatile boolean cancelled;
  private volatile long queryStart;

  /** Set with the summary, after which no answer is shown. Guarded by the output lock. */
  private @Nullable Exit outcome;

  private final Object output = new Object();

  GoalRunner(Session session) {
    this.session = session;
    this.console = session.console;
    this.format = session.format;
  }

  /** Does work that runs a goal. A signal to end the process stops the goal as a limit does. */
  Exit guard(Supplier<Exit> work) {
    return Interruption.guard(this::cancel, this::hasBest, work);
  }

  private synchronized void cancel() {
    cancelled = true;
    Query query = running;
    if (explaining != null) {
      explaining.interrupt();
    } else if (query != null) {
      query.cancel();
    }
  }

  boolean isCancelled() {
    return cancelled;
  }

  private boolean hasBest() {
    Query query = running;
    return query != null && query.progress().best() != null;
  }

  /**
   * Ends on time even if the goal cannot, as when it waits for input. The process must end next.
   */
  Exit runWatched(String goal) {
    return Watchdog.await(
        () -> run(goal, null),
        this::isOverdue,
        () -> running == null ? Exit.LIMIT : conclude(running, Query.Step.STOPPED));
  }

  /** An optimisation that has a solution is waited for, so that it can show it. */
  private boolean isOverdue() {
    Duration limit = session.options.timeLimit();
    boolean isLate =
        running != null
            && limit != null
            && Duration.ofNanos(System.nanoTime() - queryStart).compareTo(limit) > 0;
    return (cancelled || isLate) && !hasBest();
  }

  /** Runs what was typed at the prompt, where values are kept and a missing one is explained. */
  Exit runEntry(String typed) {
    entry = typed;
    return run(Session.goalOf(typed), null);
  }

  Exit run(String goal, @Nullable Report report) {
    // With JSON on standard output, the goal's own text goes to standard error.
    try (LiveLine live = new LiveLine(console);
        Query query =
            session.query(goal, live.guard(format.json ? console.err() : console.out()))) {
      queryStart = System.nanoTime();
      running = query;
      if (cancelled) {
        query.cancel();
      }
      live.watch(() -> LiveLine.describe(query));
      if (report != null) {
        query.recordInto(report);
      } else {
        session.share(query, format.countOnly && format.limit == Long.MAX_VALUE);
      }
      Query.Step step;
      boolean wanted = true;
      do {
        step = session.next(query);
        if (step == Query.Step.ANSWER) {
          wanted = accept(query, live) && answers < format.limit;
        }
      } while (step == Query.Step.ANSWER && wanted);
      live.watch(null);
      Exit exit = conclude(query, step);
      if (format.why && exit == Exit.NONE && !cancelled) {
        explain(goal, query.inputs());
      } else if (entry != null && exit == Exit.NONE && !cancelled && !format.countOnly) {
        session.whyNoValue(query).ifPresent(console::error);
      }
      return exit;
    }
  }

  private synchronized void setExplaining(@Nullable Thread thread) {
    explaining = thread;
  }

  private void explain(String goal, Inputs inputs) {
    Duration limit = session.options.timeLimit();
    Duration left = limit == null ? null : limit.minusNanos(System.nanoTime() - start);
    String explanation;
    setExplaining(Thread.currentThread());
    try {
      explanation =
          session.programOfLastGoal().why(goal, session.options.withTimeLimit(left), inputs);
    } finally {
      setExplaining(null);
      Thread.interrupted();
    }
    if (format.json || format.countOnly) {
      console.error(explanation);
    } else {
      console.print(explanation);
    }
  }

  /** Counts and shows an answer. Returns false if nobody wants more. */
  private boolean accept(Query query, LiveLine live) {
    if (entry != null && Session.keepsValue(entry)) {
      session.keep(entry, query);
      answers++;
      return false;
    }
    Answer answer = format.countOnly ? null : query.answer(format.json);
    if (entry != null && answer != null) {
      session.remember(query);
    }
    String line = answer == null ? null : format.json ? Json.answer(answer) : answer.toString();
    synchronized (output) {
      if (outcome != null) {
        return false;
      }
      answers++;
      return line == null
          || (query.isAction() && line.equals("yes"))
          || live.aside(() -> console.print(line));
    }
  }

  /** Only the first call prints the summary. */
  private Exit conclude(Query query, Query.Step last) {
    synchronized (output) {
      if (outcome == null) {
        answers += query.counted();
        summarize(query, last);
        outcome = answers > 0 ? Exit.FOUND : last == Query.Step.STOPPED ? Exit.LIMIT : Exit.NONE;
      }
      return outcome;
    }
  }

  private void summarize(Query query, Query.Step last) {
    long millis = (System.nanoTime() - start) / 1_000_000;
    boolean refuted = answers == 0 && last == Query.Step.EXHAUSTED;
    if (format.json) {
      String status =
          last == Query.Step.STOPPED ? "limit" : last == Query.Step.ANSWER ? "stopped" : "complete";
      console.print(Json.summary(status, answers, query.progress(), millis));
    } else if (format.countOnly || refuted) {
      console.print(format.countOnly ? Long.toString(answers) : "no");
    }
    if (refuted) {
      query.refutation().ifPresent(console::error);
    }
    // An action that has ended, as a page does when it is stopped, has nothing left to find.
    if (last == Query.Step.STOPPED && !(answers > 0 && query.isAction() && !query.mayHaveMore())) {
      console.error(
          (cancelled ? "The goal was interrupted" : "The time limit was reached")
              + (answers > 0
                  ? ": there may be more answers."
                  : " before any answer." + best(query)));
    }
    if (format.statistics) {
      console.error(statistics(query) + ", " + millis + " ms");
    }
  }

  static String best(Query query) {
    return query.progress().best() == null
        ? ""
        : " The best objective so far was " + query.progress().best() + ".";
  }

  static String statistics(Query query) {
    Query.Progress work = query.progress();
    return work.nodes()
        + " nodes, "
        + work.failures()
        + " failures, "
        + work.propagations()
        + " propagations, "
        + work.pivots()
        + " pivots, "
        + work.mates()
        + " mates"
        + work.counters().entrySet().stream()
            .map(count -> ", " + count.getValue() + " " + count.getKey())
            .collect(Collectors.joining());
  }
}
