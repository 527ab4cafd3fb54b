package dev.trestle.search.lns;

import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import java.util.List;

/**
 * Crossover (Rothberg, 2007): it fixes the integers on which the best solution agrees with another
 * one of the pool.
 */
record Crossover(HeuristicContext context, VariableRoles roles) implements Neighbourhood {
  @Override
  public String name() {
    return "LNS crossover";
  }

  @Override
  public boolean isReady() {
    return context.solutions().size() > 1;
  }

  @Override
  public Restriction draw(double freePart) {
    // The pool never shrinks.
    List<Candidate> pool = context.solutions();
    Candidate other = pool.get(1 + context.random().nextInt(pool.size() - 1));
    return new LpNeighbourhoods.Rins(context, roles).between(pool.get(0), other.values(), freePart);
  }
}
