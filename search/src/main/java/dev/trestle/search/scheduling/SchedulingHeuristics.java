package dev.trestle.search.scheduling;

import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.HeuristicContext;
import java.util.ArrayList;
import java.util.List;

/** Picks the heuristics for the schedule or the packing that a problem holds. */
public final class SchedulingHeuristics {
  private SchedulingHeuristics() {}

  /** Returns none if it recognises nothing. */
  public static List<Worker> forProblem(HeuristicContext context) {
    if (context.problem().isRefuted()) {
      return List.of();
    }
    Strip strip = StripReader.read(context.problem());
    if (strip != null) {
      OrderSearch search = new PackingSearch(strip, context, Tuning.DEFAULT);
      int pieces = strip.pieces().size();
      return List.of(
          new OrderWorker("skyline packing", context, search, pieces, strip.isMinimised()));
    }
    Project project = ProjectReader.read(context.problem());
    return project == null || project.tasks().length < 2 ? List.of() : forProject(project, context);
  }

  private static List<Worker> forProject(Project project, HeuristicContext context) {
    int tasks = project.tasks().length;
    Shop shop = Shop.of(project);
    StartCosts costs =
        project.hasOnlyMachines() && (shop == null || !project.isRegular)
            ? StartCosts.read(context.problem(), project)
            : null;
    List<Worker> workers = new ArrayList<>();
    if (costs != null) {
      OrderSearch search = new SequenceSearch(project, costs, context, Tuning.DEFAULT);
      workers.add(new OrderWorker("sequence annealing", context, search, tasks, true));
    }
    if (shop != null) {
      OrderSearch search = new ShopSearch(shop, context, Tuning.DEFAULT);
      workers.add(new OrderWorker("shop tabu search", context, search, tasks, project.isRegular));
    } else {
      OrderSearch search = new ActivityListSearch(project, context, Tuning.DEFAULT);
      workers.add(new OrderWorker("activity lists", context, search, tasks, project.isRegular));
    }
    return workers;
  }
}
