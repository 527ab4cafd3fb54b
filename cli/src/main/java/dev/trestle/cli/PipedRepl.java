package dev.trestle.cli;

import dev.trestle.lang.Definitions;
import dev.trestle.lang.Program;
import dev.trestle.lang.ProgramException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Reads goals and commands from a pipe, without prompts, and prints every answer. */
final class PipedRepl {
  private static final int MAX_INDENT = 200;

  private final Session session;
  private final Commands commands;

  PipedRepl(Session session) {
    this.session = session;
    this.commands = new Commands(session);
  }

  /** The status is that of the last goal, unless some line had an error. */
  Exit run() {
    Exit last = Exit.FOUND;
    boolean faulty = false;
    while (!commands.wantsToQuit()) {
      String entry = read();
      if (entry == null) {
        break;
      }
      try {
        if (commands.isCommand(entry)) {
          faulty |= !commands.execute(entry);
        } else if (Definitions.isDefinition(entry)) {
          session.define(entry, false);
        } else if (!Program.isBlank(entry)) {
          GoalRunner runner = new GoalRunner(session);
          last = runner.guard(() -> runner.runEntry(entry));
          if (runner.isCancelled()) {
            break;
          }
        }
      } catch (ProgramException fault) {
        session.console.error(String.valueOf(fault.getMessage()));
        faulty = true;
      }
    }
    return faulty ? Exit.ERROR : last;
  }

  /**
   * An indented line goes on with a definition, and a guard with its head. A goal must not wait for
   * the next line, since its writer may be waiting for the answer.
   */
  private boolean isContinued(String entry) throws IOException {
    BufferedReader in = session.console.in();
    boolean isDefinition = Commands.isDefinition(entry);
    if (!isDefinition && !in.ready()) {
      return false;
    }
    in.mark(MAX_INDENT + 1);
    int indent = 0;
    int next = in.read();
    for (; (next == ' ' || next == '\t') && indent < MAX_INDENT; indent++) {
      next = in.read();
    }
    in.reset();
    return indent > entry.length() - entry.stripLeading().length() && (isDefinition || next == '|');
  }

  private @Nullable String read() {
    try {
      String entry = session.console.in().readLine();
      while (entry != null && (commands.isIncomplete(entry) || isContinued(entry))) {
        String more = session.console.in().readLine();
        if (more == null) {
          break;
        }
        entry += "\n" + more;
      }
      return entry == null || !entry.startsWith("\uFEFF") ? entry : entry.substring(1);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
