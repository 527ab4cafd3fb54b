package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedList;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What one run of a goal knows besides its stores: its switches, its console and its open files.
 */
public final class Context {
  /**
   * The switches of a run.
   *
   * @param callsBeforeBytecode how often a procedure is interpreted before it gets a JVM class
   */
  public record Switches(
      boolean cuts, boolean tracksTotality, Rational tolerance, long callsBeforeBytecode) {}

  private final Switches switches;
  private final Streams streams;
  private final List<Variable> goalVariables;
  private final TrailedList<TermNode> totals;
  private final TrailedList<String> doubts;
  private final TrailedLong collecting;
  private final UserNames names;
  private Delegate delegate = Delegate.NONE;
  private PagePart.Explainer explainer = (part, limits) -> Optional.empty();
  private @Nullable PagePart partOnTrial;
  private @Nullable Consumer<Machine> watcher;

  public Context(Trail trail, Switches switches, Streams streams, List<Variable> goalVariables) {
    this.goalVariables = goalVariables;
    this.switches = switches;
    this.streams = streams;
    this.totals = new TrailedList<>(trail);
    this.doubts = new TrailedList<>(trail);
    this.collecting = new TrailedLong(trail, 0);
    this.names = new UserNames(trail, goalVariables);
  }

  /** The context of another machine, with the same switches and console. */
  public Context sibling(Trail trail) {
    Context sibling = new Context(trail, switches, streams, List.of());
    sibling.watcher = watcher;
    return sibling;
  }

  public UserNames names() {
    return names;
  }

  public List<Variable> goalVariables() {
    return goalVariables;
  }

  boolean cuts() {
    return switches.cuts;
  }

  boolean tracksTotality() {
    return switches.tracksTotality;
  }

  long callsBeforeBytecode() {
    return switches.callsBeforeBytecode;
  }

  public Rational tolerance() {
    return switches.tolerance;
  }

  /** Whether the run only serves to explain a failure, with some constraints switched off. */
  public boolean isRehearsal() {
    return streams.isReplay();
  }

  /** Shows the machine to the watcher at each dead end, before it backtracks. */
  public void watchFailures(Consumer<Machine> newWatcher) {
    watcher = newWatcher;
  }

  boolean isWatched() {
    return watcher != null;
  }

  void failed(Machine machine) {
    if (watcher != null) {
      watcher.accept(machine);
    }
  }

  public Streams streams() {
    return streams;
  }

  void requireTotal(TermNode left, TermNode right) {
    totals.add(left);
    totals.add(right);
  }

  /** The terms that a strict equality has required to be finite and fully defined. */
  public List<TermNode> totals() {
    return totals.snapshot();
  }

  /** Makes every answer from here on conditional, for a reason that the stores do not show. */
  public void doubt(String reason) {
    doubts.add(reason);
  }

  public List<String> doubts() {
    return doubts.snapshot();
  }

  /** Takes note that values are being collected, until the present state is undone. */
  public void beginCollecting() {
    collecting.set(1);
  }

  /** A search whose values are collected is never shared, since their order shows in the answer. */
  public Delegate delegate() {
    return collecting.get() == 0 ? delegate : Delegate.NONE;
  }

  public void setDelegate(Delegate newDelegate) {
    delegate = newDelegate;
  }

  public PagePart.Explainer explainer() {
    return explainer;
  }

  public void setExplainer(PagePart.Explainer newExplainer) {
    explainer = newExplainer;
  }

  /** In a run that explains a failure on a page, the part that failed. */
  public @Nullable PagePart partOnTrial() {
    return partOnTrial;
  }

  public void setPartOnTrial(PagePart part) {
    partOnTrial = part;
  }
}
