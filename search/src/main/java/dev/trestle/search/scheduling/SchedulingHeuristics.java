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
    List<Worker> workers = new ArrayList<>();
    Project project = ProjectReader.read(context.problem());
    int tasks = project == null ? 0 : project.tasks().length;
    if (project != null && tasks > 1) {
      Shop shop = Shop.of(project);
      OrderSearch search =
          shop == null
              ? new ActivityListSearch(project, context, Tuning.DEFAULT)
              : new ShopSearch(shop, context, Tuning.DEFAULT);
      String name = shop == null ? "activity lists" : "shop tabu search";
      workers.add(new OrderWorker(name, context, search, tasks, project.isRegular));
    }
    return workers;
  }
}
