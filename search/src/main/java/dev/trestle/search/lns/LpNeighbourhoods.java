package dev.trestle.search.lns;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The neighbourhoods that a point of the LP relaxation suggests. */
public final class LpNeighbourhoods {
  private static final double INTEGRAL = 1e-6;

  private LpNeighbourhoods() {}

  /** The neighbourhood of RENS: each integer lies between the whole numbers next to its value. */
  public static Restriction rens(HeuristicContext context, double[] point) {
    return around(context, point, IntStream.range(0, point.length));
  }

  private static Restriction around(HeuristicContext context, double[] point, IntStream chosen) {
    Restriction restriction = new Restriction(context.problem());
    chosen
        .filter(j -> context.problem().variables().isInteger(j) && !Double.isNaN(point[j]))
        .forEach(
            j ->
                restriction.bound(
                    j,
                    new Range(
                        Rational.of((long) Math.floor(point[j] + INTEGRAL)),
                        Rational.of((long) Math.ceil(point[j] - INTEGRAL)))));
    return restriction;
  }

  /**
   * Relaxation induced neighbourhood search (Danna, Rothberg and Le Pape, 2005): it fixes the
   * integers on which the LP and the best solution agree.
   */
  record Rins(HeuristicContext context, VariableRoles roles) implements Neighbourhood {
    @Override
    public String name() {
      return "RINS";
    }

    @Override
    public boolean isReady() {
      return context.best() != null && context.relaxation() != null;
    }

    @Override
    public Restriction draw(double freePart) {
      return between(
          requireNonNull(context.best()), requireNonNull(context.relaxation()), freePart);
    }

    /** Keeps a solution's integers, and frees first those in which it differs from a point. */
    Restriction between(Candidate best, double[] point, double freePart) {
      IntList agreeing = new IntList();
      IntList differing = new IntList();
      for (int j : roles.decisions) {
        if (context.problem().variables().isInteger(j) && !Double.isNaN(point[j])) {
          (Math.abs(point[j] - best.values()[j]) < INTEGRAL ? agreeing : differing).add(j);
        }
      }
      // A run of those that differ is freed first. If there is room for more, others follow.
      int room = (int) Math.ceil(freePart * (agreeing.size() + differing.size()));
      Restriction restriction = new Restriction(context.problem());
      for (IntList group : List.of(differing, agreeing)) {
        int start = context.random().nextInt(group.size() + 1);
        for (int k = Math.max(0, room); k < group.size(); k++) {
          KeptValues.keep(group.get((start + k) % group.size()), best, restriction);
        }
        room -= group.size();
      }
      return restriction;
    }
  }

  /**
   * Relaxation enforced neighbourhood search (Berthold, 2014): it fixes the integers that are whole
   * in the LP, and rounds the others up or down. It needs no solution to start from.
   */
  static final class Rens implements Neighbourhood {
    /** It draws so often around one point while there is no solution, and else once. */
    private static final int DRAWS = 8;

    private final HeuristicContext context;
    private final VariableRoles roles;
    private double @Nullable [] used;
    private int draws;

    Rens(HeuristicContext context, VariableRoles roles) {
      this.context = context;
      this.roles = roles;
    }

    @Override
    public String name() {
      return "RENS";
    }

    @Override
    public boolean isReady() {
      double[] point = context.relaxation();
      return point != null && (point != used || (context.best() == null && draws < DRAWS));
    }

    @Override
    public Restriction draw(double freePart) {
      double[] point = requireNonNull(context.relaxation());
      draws = point == used ? draws + 1 : 1;
      used = point;
      return around(
          context,
          point,
          Arrays.stream(roles.decisions)
              .filter(j -> draws == 1 || context.random().nextDouble() >= freePart));
    }
  }
}
