package dev.trestle.cli;

import dev.trestle.Report;
import dev.trestle.lang.Answer;
import dev.trestle.lang.Query;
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

  GoalRunner(Session session) {
    this.session = session;
    this.console = session.console;
    this.format = session.format;
  }

  Exit run(String goal, @Nullable Report report) {
    // With JSON on standard output, the goal's own text goes to standard error.
    try (LiveLine live = new LiveLine(console);
        Query query =
            session.query(goal, live.guard(format.json ? console.err() : console.out()))) {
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
          answers++;
          wanted = (format.countOnly || show(query, live)) && answers < format.limit;
        }
      } while (step == Query.Step.ANSWER && wanted);
      answers += query.counted();
      live.watch(null);
      summarize(query, step);
      if (format.why && answers == 0 && step == Query.Step.EXHAUSTED) {
        explain(goal);
      }
      return answers > 0 ? Exit.FOUND : step == Query.Step.STOPPED ? Exit.LIMIT : Exit.NONE;
    }
  }

  private void explain(String goal) {
    String explanation = session.program().why(goal, session.options);
    if (format.json || format.countOnly) {
      console.error(explanation);
    } else {
      console.print(explanation);
    }
  }

  private boolean show(Query query, LiveLine live) {
    Answer answer = query.answer(format.json);
    String line = format.json ? Json.answer(answer) : answer.toString();
    if (query.isAction() && line.equals("yes")) {
      return true;
    }
    return live.aside(() -> console.print(line));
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
    if (last == Query.Step.STOPPED) {
      console.error(
          "The time limit was reached"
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
        + " mates";
  }
}
