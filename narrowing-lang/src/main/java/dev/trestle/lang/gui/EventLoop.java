package dev.trestle.lang.gui;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.PagePart;
import dev.trestle.lang.machine.Streams;
import dev.trestle.lang.machine.Thunk;
import dev.trestle.lang.types.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies each change to the state, and evaluates the view of the new state. The view is evaluated
 * widget by widget, controls first, so a part that fails or takes long leaves the rest at work.
 */
public final class EventLoop {
  private static final int MAX_WIDGETS = 2000;
  private static final int MAX_DEPTH = 50;
  private static final int MAX_CHARACTERS = 8_000_000;

  private static final String NO_VALUE = "no";

  private record Task(Widget widget, List<Integer> path) {
    TermNode positions() {
      return Lists.of(path.stream().map(position -> Numeral.of(position.longValue())).toList());
    }
  }

  private final Machine goal;
  private final Limits limits;
  private final TermNode view;
  private final TermNode piece;
  private final TermNode update;

  /** The terms are the functions that {@code gui.toy} passes, in normal form. */
  public EventLoop(Machine goal, TermNode view, TermNode piece, TermNode update) {
    this.goal = goal;
    this.limits = goal.mediator().engine().limits();
    this.view = Evaluator.ground(goal, view);
    this.piece = piece;
    this.update = update;
  }

  /** Serves the page until the goal is cancelled or reaches its time limit. */
  public void run(String title, TermNode firstState) {
    TermNode state = Evaluator.ground(goal, firstState);
    Streams console = goal.context().streams();
    Screen screen = new Screen(title);
    try (Server server = new Server(screen)) {
      ("Open " + server.address() + " in a browser. Ctrl-C stops.\n")
          .chars()
          .forEach(c -> console.write(1, c));
      while (true) {
        new Drawing(screen, state).run();
        screen.awaitChange(limits);
        for (Screen.Change change = screen.poll(); change != null; change = screen.poll()) {
          state = apply(screen, change, state);
        }
      }
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    } catch (LimitReached end) {
      // A page has no other end, so the action has succeeded.
      limits.allowGrace();
    }
  }

  /** Whether one part of the page has a value. */
  public boolean hasValue(PagePart part) {
    Evaluator evaluator = new Evaluator(goal, limits.child());
    Machine machine = evaluator.machine;
    TermNode root = Thunk.applying(machine, view, part.state());
    Evaluator.Value value =
        evaluator.first(Thunk.applying(machine, piece, root, part.path(), Compound.TRUE));
    if (value != null && !value.isProved()) {
      goal.context().doubt("the part of the page has only a conditional value");
    }
    return value != null;
  }

  private Evaluator evaluator(Screen screen, boolean draws) {
    Limits whole = limits.child();
    Evaluator evaluator = new Evaluator(goal, whole.resumingChild());
    screen.watch(evaluator.machine.mediator().engine(), whole, draws);
    return evaluator;
  }

  private TermNode apply(Screen screen, Screen.Change change, TermNode state) {
    Evaluator evaluator = evaluator(screen, false);
    try {
      Evaluator.Value next =
          evaluator.first(
              Thunk.applying(
                  evaluator.machine,
                  update,
                  change.function(),
                  Lists.string(change.value()),
                  state));
      if (next != null) {
        next.doubts().forEach(screen::setNotice);
        return next.term();
      }
      screen.setNotice("no: that change gives no state");
    } catch (Refusal refusal) {
      screen.setNotice(evaluator.explain(refusal));
    } catch (LimitReached stopped) {
      screen.setNotice("That change was stopped.");
    } catch (OutOfMemoryError full) {
      screen.setNotice("That change ran out of memory.");
    }
    return state;
  }

  /** One evaluation of the view. */
  private final class Drawing {
    private final Screen screen;
    private final TermNode state;
    private final Deque<Task> tasks = new ArrayDeque<>();
    private final Deque<Task> outputs = new ArrayDeque<>();
    private @Nullable Evaluator evaluator;
    private TermNode root = Lists.NIL;
    private final Set<String> toldDoubts = new HashSet<>();
    private int widgets;
    private long characters;

    Drawing(Screen screen, TermNode state) {
      this.screen = screen;
      this.state = state;
    }

    /** Whatever is left when it is cancelled stays pending. */
    void run() {
      tasks.add(new Task(screen.root, List.of()));
      Task firstFailure = null;
      try {
        while (!tasks.isEmpty() || !outputs.isEmpty()) {
          boolean inFull = tasks.isEmpty();
          Task task = inFull ? outputs.remove() : tasks.remove();
          String problem = evaluate(task, inFull);
          if (problem != null) {
            screen.update(() -> task.widget.giveUp(problem));
          }
          firstFailure = firstFailure == null && NO_VALUE.equals(problem) ? task : firstFailure;
        }
        if (firstFailure != null) {
          explain(firstFailure);
        }
      } catch (LimitReached cancelled) {
        limits.checkWhole();
      }
    }

    /** Returns why the widget has no value, or null. */
    private @Nullable String evaluate(Task task, boolean inFull) {
      if (evaluator == null) {
        evaluator = evaluator(screen, true);
        root = Thunk.applying(evaluator.machine, view, state);
      }
      Evaluator running = evaluator;
      running.machine.mediator().engine().limits().check();
      try {
        Evaluator.Value value =
            running.first(
                Thunk.applying(
                    running.machine, piece, root, task.positions(), Compound.of(inFull)));
        return value == null ? NO_VALUE : show(task, value);
      } catch (Refusal refusal) {
        evaluator = null;
        return running.explain(refusal);
      } catch (OutOfMemoryError full) {
        evaluator = null;
        return "out of memory";
      }
    }

    /** The reasons for a doubt stand once, above the first output that they concern. */
    private String doubt(Evaluator.Value value, boolean isOutput) {
      if (value.isProved() || !isOutput) {
        return "";
      }
      return "conditional"
          + value.doubts().stream()
              .filter(toldDoubts::add)
              .map(reason -> ": " + reason)
              .collect(Collectors.joining());
    }

    /** This runs the goal again many times, so it comes when all else is on the page. */
    private void explain(Task task) {
      Limits own = evaluator(screen, true).machine.mediator().engine().limits();
      goal.context()
          .explainer()
          .explain(new PagePart(state, task.positions()), own)
          .ifPresent(cause -> screen.update(() -> task.widget.cause = cause));
    }

    private @Nullable String show(Task task, Evaluator.Value value) {
      Compound parts = (Compound) value.term();
      String kind = text(parts.argument(0));
      if (kind.isEmpty()) {
        outputs.add(task);
        return null;
      }
      List<List<String>> texts =
          elements(parts.argument(1)).stream()
              .map(row -> elements(row).stream().map(EventLoop::text).toList())
              .toList();
      int count = ((Numeral) parts.argument(2)).value().intValue();
      long size = texts.stream().flatMap(List::stream).mapToLong(text -> text.length() + 1L).sum();
      if (widgets + count > MAX_WIDGETS
          || task.path.size() > MAX_DEPTH
          || characters + size > MAX_CHARACTERS) {
        return "a page may have "
            + MAX_WIDGETS
            + " widgets, "
            + MAX_DEPTH
            + " deep, with "
            + MAX_CHARACTERS
            + " characters";
      }
      widgets += count;
      characters += size;
      Widget widget = task.widget;
      String doubt = doubt(value, count == 0 && elements(parts.argument(3)).isEmpty());
      screen.update(
          () -> {
            widget.kind = kind;
            widget.texts = texts;
            widget.change = elements(parts.argument(3)).stream().findFirst().orElse(null);
            widget.resize(count);
            widget.isPending = false;
            widget.doubt = doubt;
            widget.problem = "";
          });
      for (int i = count - 1; i >= 0; i--) {
        tasks.push(
            new Task(
                widget.children.get(i), Stream.concat(task.path.stream(), Stream.of(i)).toList()));
      }
      return null;
    }
  }

  private static List<TermNode> elements(TermNode list) {
    List<TermNode> elements = new ArrayList<>();
    Lists.spine(list, elements);
    return elements;
  }

  private static String text(TermNode list) {
    int[] codes =
        elements(list).stream().mapToInt(letter -> ((Letter) letter).codePoint()).toArray();
    return new String(codes, 0, codes.length);
  }
}
