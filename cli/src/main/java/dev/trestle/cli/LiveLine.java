package dev.trestle.cli;

import dev.trestle.lang.Query;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Locale;
import java.util.TimerTask;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows how a long search is going on one line of a terminal, and nothing on a pipe. */
final class LiveLine implements AutoCloseable {
  private static final long QUIET_NANOS = 700_000_000;
  private static final long PERIOD_MILLIS = 200;
  private static final String ERASE = "\r\033[K";

  private final PrintWriter terminal;
  private final java.util.@Nullable Timer timer;
  private @Nullable Supplier<String> progress;
  private long watchedSince;
  private long quietSince;
  private boolean shown;

  /** Whether the goal's own output has left the cursor inside a line, which must not be erased. */
  private boolean midLine;

  LiveLine(Console console) {
    terminal = console.err();
    timer =
        console.interactive() && !"dumb".equals(System.getenv("TERM"))
            ? new java.util.Timer(true)
            : null;
    if (timer != null) {
      timer.schedule(
          new TimerTask() {
            @Override
            public void run() {
              refresh();
            }
          },
          PERIOD_MILLIS,
          PERIOD_MILLIS);
    }
  }

  /** Starts showing what a search says of its progress, or with null stops. */
  synchronized void watch(@Nullable Supplier<String> running) {
    erase();
    progress = running;
    watchedSince = quietSince;
  }

  static String describe(Query query) {
    return describe(query.progress().nodes(), query.progress().best(), null);
  }

  static String describe(long nodes, @Nullable Rational best, @Nullable Rational bound) {
    return String.format(Locale.ROOT, "%,d nodes", nodes)
        + (best == null ? "" : ", best so far " + brief(best))
        + (bound == null ? "" : ", bound " + brief(bound));
  }

  private static String brief(Rational value) {
    return value.isLong() ? value.toString() : "~" + value.floatValue();
  }

  private synchronized void refresh() {
    long now = System.nanoTime();
    if (progress != null && !midLine && now - quietSince >= QUIET_NANOS) {
      terminal.print(
          ERASE
              + String.format(Locale.ROOT, "%.1f s, ", (double) (now - watchedSince) / 1e9)
              + progress.get());
      terminal.flush();
      shown = true;
    }
  }

  private void erase() {
    quietSince = timer == null ? 0 : System.nanoTime();
    if (shown) {
      terminal.print(ERASE);
      terminal.flush();
      shown = false;
    }
  }

  /** Gets out of the way of other output. */
  synchronized boolean aside(BooleanSupplier output) {
    erase();
    return output.getAsBoolean();
  }

  /** A writer that takes the line away before it writes. It fails once nobody reads it. */
  Writer guard(PrintWriter out) {
    return new Writer() {
      @Override
      public void write(char[] text, int start, int length) {
        aside(
            () -> {
              out.write(text, start, length);
              midLine = length == 0 ? midLine : text[start + length - 1] != '\n';
              return true;
            });
      }

      @Override
      public void flush() throws IOException {
        if (out.checkError()) {
          throw new IOException("the output is closed");
        }
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void close() {
    watch(null);
    if (timer != null) {
      timer.cancel();
    }
  }
}
