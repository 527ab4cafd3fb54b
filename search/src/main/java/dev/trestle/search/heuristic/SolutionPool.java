package dev.trestle.search.heuristic;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The best solution of a problem, a few others that are good and unlike it, and a recent point of
 * the LP. The heuristics of all threads start from these. Any thread may use it.
 */
public final class SolutionPool {
  /** More solutions give more to cross, and each takes some words for every variable. */
  private static final int CAPACITY = 6;

  private volatile List<Candidate> solutions = List.of();
  private volatile double @Nullable [] relaxation;
  private volatile @Nullable RootLp root;

  /** The solutions, the best first. No two of them are equal. */
  public List<Candidate> solutions() {
    return solutions;
  }

  public @Nullable Candidate best() {
    List<Candidate> known = solutions;
    return known.isEmpty() ? null : known.get(0);
  }

  /**
   * Adds a solution. If the pool is then too full, the worse of the two that are most alike goes. A
   * run of small improvements therefore does not crowd out all the others.
   */
  public synchronized void add(Candidate solution) {
    List<Candidate> all = new ArrayList<>(solutions);
    all.add(solution);
    // The sort is stable, so the best solution changes only if it is beaten.
    all.sort(Comparator.comparingDouble(Candidate::objective));
    int least = Integer.MAX_VALUE;
    int worse = -1;
    for (int i = 1; i < all.size(); i++) {
      for (int k = 0; k < i; k++) {
        int distance = distance(all.get(i).values(), all.get(k).values(), least);
        worse = distance <= least ? i : worse;
        least = Math.min(least, distance);
      }
    }
    if (least == 0 || all.size() > CAPACITY) {
      all.remove(worse);
    }
    solutions = List.copyOf(all);
  }

  /** In how many variables two solutions differ. It stops counting once that is past a limit. */
  private static int distance(double[] first, double[] second, int limit) {
    int count = 0;
    for (int j = 0; j < first.length && count <= limit; j++) {
      count += first[j] == second[j] ? 0 : 1;
    }
    return count;
  }

  /** See {@link HeuristicContext#relaxation}. */
  public double @Nullable [] relaxation() {
    return relaxation;
  }

  public void setRelaxation(double[] point) {
    relaxation = point;
  }

  /** Null until a thread has solved it. It does not cross a {@link Link}. */
  public @Nullable RootLp root() {
    return root;
  }

  public void setRoot(RootLp solved) {
    root = solved;
  }

  /** What is new in a pool. */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes the array.
  public record News(List<Candidate> solutions, double @Nullable [] relaxation)
      implements Serializable {}

  /** Starts a link to another pool, which has seen nothing of this one yet. */
  public Link link() {
    return new Link();
  }

  /** This pool's end of a link to another. Nothing crosses it twice. */
  public final class Link {
    private final Set<Candidate> crossed = Collections.newSetFromMap(new IdentityHashMap<>());
    private double @Nullable [] crossedPoint;

    private Link() {}

    /** What the other pool has not seen. */
    public News take() {
      List<Candidate> known = solutions;
      double[] point = relaxation;
      News news =
          new News(
              known.stream().filter(each -> !crossed.contains(each)).toList(),
              point == crossedPoint ? null : point);
      crossed.clear();
      crossed.addAll(known);
      crossedPoint = point;
      return news;
    }

    /** Adds what has come from the other pool. */
    public void put(News news) {
      crossed.addAll(news.solutions);
      news.solutions.forEach(SolutionPool.this::add);
      if (news.relaxation != null) {
        crossedPoint = news.relaxation;
        relaxation = news.relaxation;
      }
    }
  }
}
