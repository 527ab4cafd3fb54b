package dev.trestle.kernel;

import dev.trestle.number.Rational;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Counts the work of one engine. Backtracking leaves the counts alone. */
public final class Statistics {
  long nodes;
  long failures;
  long propagations;
  @Nullable Observer observer;
  private long pivots;
  private long mates;
  private final long[] counts = new long[Counter.values().length];
  private volatile @Nullable Rational best;
  private volatile @Nullable Rational bound;
  private final List<Statistics> helpers = new CopyOnWriteArrayList<>();

  private final Map<String, WorkerRecord> workers = new ConcurrentSkipListMap<>();
  private volatile @Nullable Monitor monitor;
  private volatile @Nullable Thread workerThread;
  private volatile String workerName = "";
  private volatile @Nullable String reasonForGivingUp;

  /** The branches that searches entered. */
  public long nodes() {
    return nodes;
  }

  /** The branches that ended in a conflict. */
  public long failures() {
    return failures;
  }

  public long propagations() {
    return propagations;
  }

  public long pivots() {
    return pivots;
  }

  /** The constraints that were projected from one solver to the other. */
  public long mates() {
    return mates;
  }

  /** The objective of the latest solution of an optimisation. Any thread may ask. */
  public @Nullable Rational best() {
    return best;
  }

  @SuppressWarnings("EnumOrdinal") // An EnumMap would box each count.
  public long get(Counter kind) {
    return counts[kind.ordinal()];
  }

  @SuppressWarnings("EnumOrdinal")
  public void add(Counter kind, long amount) {
    counts[kind.ordinal()] += amount;
  }

  public void countPivot() {
    pivots++;
  }

  public void countMate() {
    mates++;
  }

  public void reportBest(Rational objective) {
    best = objective;
    if (observer != null) {
      observer.improved(objective);
    }
    advanced(true);
  }

  /** What no objective is better than, as far as an optimisation has said. Any thread may ask. */
  public @Nullable Rational bound() {
    return bound;
  }

  public void reportBound(Rational objective) {
    bound = objective;
    if (observer != null) {
      observer.bounded(objective);
    }
    advanced(false);
  }

  private void advanced(boolean isSolution) {
    Monitor told = monitor;
    if (told != null) {
      told.advanced(isSolution);
    }
  }

  public void setMonitor(Monitor newMonitor) {
    monitor = newMonitor;
  }

  /** Names the method that the calling thread works by from now on, such as "neighbourhood". */
  public void nameWorker(String name) {
    workerName = name;
    workerThread = Thread.currentThread();
    if (observer != null) {
      observer.turnedTo(name);
    }
  }

  /** The name that the calling thread last gave here or to a helper, or else the empty one. */
  public String worker() {
    String name = workerThread == Thread.currentThread() ? workerName : "";
    for (int i = 0; name.isEmpty() && i < helpers.size(); i++) {
      name = helpers.get(i).worker();
    }
    return name;
  }

  /** Adds a line to the log, if there is one. A helper has none, so a line comes only once. */
  public void note(String line) {
    Monitor told = monitor;
    if (told != null) {
      told.noted(line);
    }
  }

  /** Says why a search has left a part of the problem undecided. The first reason stands. */
  public void giveUp(String reason) {
    if (reasonForGivingUp == null) {
      reasonForGivingUp = reason;
      note("gave up: " + reason);
    }
  }

  /** That of this engine or of a helper, if any has given up. */
  public @Nullable String reasonForGivingUp() {
    String reason = reasonForGivingUp;
    for (int i = 0; reason == null && i < helpers.size(); i++) {
      reason = helpers.get(i).reasonForGivingUp();
    }
    return reason;
  }

  public @Nullable Observer observer() {
    return observer;
  }

  public void setObserver(Observer newObserver) {
    observer = newObserver;
  }

  /** For a search that does not go through this engine's {@link Search}. */
  public void countNodes(long entered, long failed) {
    nodes += entered;
    failures += failed;
  }

  /** Makes the work of another engine count in the {@link #total}s. Any thread may call it. */
  public void include(Statistics helper) {
    helpers.add(helper);
  }

  /** A count for this engine and its helpers together. */
  public long total(ToLongFunction<Statistics> count) {
    return count.applyAsLong(this)
        + helpers.stream().mapToLong(helper -> helper.total(count)).sum();
  }

  /** The totals of the counters that are not zero, by their names. */
  public Map<String, Long> counters() {
    Map<String, Long> totals = new LinkedHashMap<>();
    for (Counter kind : Counter.values()) {
      long total = total(statistics -> statistics.get(kind));
      if (total > 0) {
        totals.put(kind.key(), total);
      }
    }

    return totals;
  }

  /** Counts one turn of a plug-in, such as a heuristic or a cut separator. */
  public void recordTurn(String worker, long work, boolean succeeded) {
    workers.merge(worker, new WorkerRecord(1, work, succeeded ? 1 : 0), WorkerRecord::plus);
  }

  /** What each plug-in has done for this engine and its helpers, by its name. */
  public Map<String, WorkerRecord> workers() {
    Map<String, WorkerRecord> totals = new TreeMap<>(workers);
    for (Statistics helper : helpers) {
      helper.workers().forEach((name, record) -> totals.merge(name, record, WorkerRecord::plus));
    }
    return totals;
  }

  /** The counts of an engine and its helpers, in a form that can leave their process. */
  public record Totals(
      long nodes,
      long failures,
      long propagations,
      long pivots,
      Map<Counter, Long> counts,
      Map<String, WorkerRecord> workers)
      implements Serializable {}

  public Totals totals() {
    Map<Counter, Long> all = new EnumMap<>(Counter.class);
    for (Counter kind : Counter.values()) {
      all.put(kind, total(statistics -> statistics.get(kind)));
    }
    return new Totals(
        total(Statistics::nodes),
        total(Statistics::failures),
        total(Statistics::propagations),
        total(Statistics::pivots),
        all,
        workers());
  }

  /** Makes these stand for an engine that works elsewhere. */
  public void setTotals(Totals totals) {
    nodes = totals.nodes;
    failures = totals.failures;
    propagations = totals.propagations;
    pivots = totals.pivots;
    totals.counts.forEach((kind, count) -> add(kind, count - get(kind)));
    workers.putAll(totals.workers);
  }
}
