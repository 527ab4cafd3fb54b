package dev.trestle.lang.gui;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the thread that evaluates and those of the server share: the widgets, and the changes that
 * wait.
 */
final class Screen {
  private static final int MAX_WAITING = 100;

  /** A new value of a control, with the function that the control had when it got that. */
  record Change(Widget control, TermNode function, String value) {}

  final Widget root = new Widget();
  private final String title;
  private final Deque<Change> waiting = new ArrayDeque<>();
  private long version = 1;

  /** How many changes have been taken in, and how many of those the widgets reflect. */
  private long accepted;

  private long applied;
  private String notice = "";

  /** The engine of the evaluation that is going on. */
  private @Nullable Engine engine;

  /**
   * The limits of that evaluation if it is of the view, and so of no use once there is a change.
   */
  private @Nullable Limits drawing;

  private boolean isBusy = true;

  Screen(String title) {
    this.title = title;
  }

  /** Changes widgets, and tells the pages. */
  synchronized void update(Runnable change) {
    change.run();
    version++;
    notifyAll();
  }

  void setNotice(String text) {
    update(() -> notice = text);
  }

  /** Lets a change or {@link #stop} cancel an evaluation that is about to start. */
  synchronized void watch(Engine running, Limits whole, boolean draws) {
    engine = running;
    drawing = draws ? whole : null;
    if (draws && !waiting.isEmpty()) {
      whole.cancel();
    }
  }

  /** An optimisation that has a solution settles for it, and the evaluation goes on. */
  synchronized void stop() {
    if (engine != null) {
      engine.limits().cancel();
    }
  }

  /**
   * Takes in a change, and returns its number. Returns -1 if there is no such control any more, or
   * if too many changes are waiting.
   */
  synchronized long offer(List<Integer> path, String label, String value) {
    Widget control = root;
    for (int position : path) {
      if (position >= control.children.size()) {
        return -1;
      }
      control = control.children.get(position);
    }
    TermNode function = control.change;
    if (function == null
        || !control.texts.get(0).get(0).equals(label)
        || waiting.size() == MAX_WAITING) {
      return -1;
    }
    if (!waiting.isEmpty()
        && waiting.getLast().control == control
        && control.kind.equals("slider")) {
      waiting.removeLast();
    }
    waiting.add(new Change(control, function, value));
    if (drawing != null) {
      drawing.cancel();
    }
    update(
        () -> {
          isBusy = true;
          notice = "";
        });
    return ++accepted;
  }

  /** The next change. If there is none, the widgets are marked to be evaluated again. */
  synchronized @Nullable Change poll() {
    if (waiting.isEmpty()) {
      update(
          () -> {
            applied = accepted;
            root.invalidate();
          });
    }
    return waiting.poll();
  }

  /** Ends an evaluation of the view, and waits for a change or for the limits to be reached. */
  synchronized void awaitChange(Limits limits) throws InterruptedException {
    Rational best = engine == null ? null : engine.statistics().best();
    engine = null;
    if (waiting.isEmpty()) {
      update(
          () -> {
            isBusy = false;
            root.giveUp(
                "stopped"
                    + (best == null ? "" : "; the best objective so far was " + best.floatValue()));
          });
    }
    while (waiting.isEmpty()) {
      limits.checkWhole();
      wait(100);
    }
  }

  /** The page as JSON, once it differs from a version or some time has passed. */
  synchronized String json(long known, Duration patience) throws InterruptedException {
    long end = System.nanoTime() + (isBusy ? Duration.ofMillis(400) : patience).toNanos();
    while (version == known && System.nanoTime() < end) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    StringBuilder json =
        new StringBuilder(
            "{\"version\":"
                + version
                + ",\"applied\":"
                + applied
                + ",\"busy\":"
                + isBusy
                + ",\"title\":"
                + Widget.quote(title)
                + ",\"notice\":"
                + Widget.quote(notice)
                + ",\"progress\":"
                + Widget.quote(progress()));
    if (version != known) {
      root.writeJson(json.append(",\"root\":"));
    }
    return json.append('}').toString();
  }

  private String progress() {
    if (engine == null) {
      return "";
    }
    Rational best = engine.statistics().best();
    return String.format(
            Locale.ROOT,
            "%.1f s, %,d nodes",
            (double) engine.limits().elapsed().toMillis() / 1000,
            engine.statistics().total(Statistics::nodes))
        + (best == null ? "" : ", best so far " + best.floatValue());
  }
}
