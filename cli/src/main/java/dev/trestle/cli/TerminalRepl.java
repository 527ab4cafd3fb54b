package dev.trestle.cli;

import dev.trestle.lang.Definitions;
import dev.trestle.lang.Program;
import dev.trestle.lang.ProgramException;
import dev.trestle.lang.Query;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The REPL on a terminal, with line editing, history, completion and Ctrl-C. */
final class TerminalRepl {
  private static final String INDENT = "    ";

  private final Session session;
  private final Terminal terminal;
  private final Commands commands;
  private final LineReader goals;

  /** A reader of its own keeps the replies out of the history. */
  private final LineReader replies;

  private TerminalRepl(Session session, Terminal terminal) {
    this.session = session;
    this.terminal = terminal;
    session.console =
        new Console(
            new BufferedReader(terminal.reader(), 1), terminal.writer(), terminal.writer(), true);
    commands = new Commands(session);
    Editing editing = new Editing(session, commands);
    String history =
        Objects.requireNonNullElse(
            System.getenv("TRESTLE_HISTORY"),
            System.getProperty("user.home") + "/.trestle_history");
    goals =
        builder()
            .parser(editing)
            .completer(editing)
            .variable(LineReader.HISTORY_FILE, Path.of(history))
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
            .build();
    replies = builder().build();
  }

  private LineReaderBuilder builder() {
    // Backslashes and exclamation marks belong to the language.
    return LineReaderBuilder.builder()
        .terminal(terminal)
        .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
        .option(LineReader.Option.INSERT_TAB, false);
  }

  static Exit run(Session session) {
    try (Terminal terminal =
        TerminalBuilder.builder()
            .system(true)
            .dumb(true)
            .encoding(StandardCharsets.UTF_8)
            .build()) {
      new TerminalRepl(session, terminal).loop();
      return Exit.FOUND;
    } catch (IOException problem) {
      session.console.error("cannot use the terminal: " + problem.getMessage());
      return Exit.ERROR;
    }
  }

  private void loop() {
    session.console.print(Values.version() + ". /help lists the commands, and Ctrl-D leaves.");
    while (!commands.wantsToQuit()) {
      try {
        terminal.handle(Terminal.Signal.INT, signal -> {});
        String entry =
            goals.readLine(session.options.projection() ? "Trestle(R+FD+p)> " : "Trestle(R+FD)> ");
        if (commands.isCommand(entry)) {
          interruptibly(() -> commands.execute(entry));
        } else if (Definitions.isDefinition(entry)) {
          session.define(entry, false);
        } else if (!Program.isBlank(entry)) {
          solve(entry);
        }
      } catch (UserInterruptException ignored) {
        // Ctrl-C at a prompt drops what was typed.
      } catch (EndOfFileException end) {
        return;
      } catch (ProgramException fault) {
        session.console.error(String.valueOf(fault.getMessage()));
      } catch (RuntimeException | StackOverflowError bug) {
        session.console.error("internal error, please report it: " + bug);
      }
    }
  }

  /** Ctrl-C ends the runs of a command such as /why, since their limits heed an interrupt. */
  private void interruptibly(Runnable work) {
    Thread thread = Thread.currentThread();
    terminal.handle(Terminal.Signal.INT, signal -> thread.interrupt());
    try {
      work.run();
    } finally {
      terminal.handle(Terminal.Signal.INT, signal -> {});
      Thread.interrupted();
    }
  }

  private void solve(String entry) {
    String goal = Session.goalOf(entry);
    try (LiveLine live = new LiveLine(session.console);
        Query query = session.query(goal, live.guard(session.console.out()))) {
      session.share(query, false);
      terminal.handle(Terminal.Signal.INT, signal -> query.cancel());
      if (Session.keepsValue(entry)) {
        live.watch(() -> LiveLine.describe(query));
        Query.Step step = session.next(query);
        live.watch(null);
        if (step == Query.Step.ANSWER) {
          session.keep(entry, query);
        } else {
          show(query, step, 0);
        }
        return;
      }
      char reply = 'y';
      for (long count = 0; reply != 'n' && showNext(query, live, count); ) {
        count++;
        boolean finished =
            count >= session.format.limit() || (!query.isCondition() && !query.mayHaveMore());
        reply = finished ? 'n' : reply == 'a' ? reply : ask(query, count);
      }
    }
  }

  private boolean showNext(Query query, LiveLine live, long earlier) {
    long start = System.nanoTime();
    live.watch(() -> LiveLine.describe(query));
    Query.Step step = session.next(query);
    live.watch(null);
    long millis = (System.nanoTime() - start) / 1_000_000;
    show(query, step, earlier);
    if (session.format.statistics()) {
      indented(GoalRunner.statistics(query));
    }
    indented("Elapsed time: " + millis + " ms.");
    return step == Query.Step.ANSWER;
  }

  private void show(Query query, Query.Step step, long earlier) {
    indented(
        switch (step) {
          case ANSWER -> query.answer(false).toString();
          case EXHAUSTED -> "no";
          case STOPPED ->
              "stopped" + (query.progress().best() == null ? "" : "." + GoalRunner.best(query));
        });
    if (step == Query.Step.ANSWER) {
      session.remember(query);
    } else if (step == Query.Step.EXHAUSTED && earlier == 0) {
      query.refutation().ifPresent(this::indented);
      interruptibly(() -> session.whyNoValue(query).ifPresent(this::indented));
    }
  }

  private char ask(Query query, long count) {
    while (true) {
      String reply =
          replies
              .readLine("sol." + count + ", more solutions (y/n/d/a) [y]? ")
              .strip()
              .toLowerCase(Locale.ROOT);
      if (reply.isEmpty() || List.of("y", "n", "a").contains(reply)) {
        return reply.isEmpty() ? 'y' : reply.charAt(0);
      }
      indented(
          reply.equals("d")
              ? query.stores()
              : "y: the next answer, n: no more, d: show the stores, a: all that remain");
    }
  }

  private void indented(String text) {
    text.lines().forEach(line -> session.console.print(INDENT + line));
  }
}
