package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.WorkerRecord;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Threads;

/** Runs a model's searches on one thread, and keeps what each worker did in the last of them. */
final class WorkerLog implements SearchExecutor {
  private Statistics statistics;

  WorkerLog(Model model) {
    ModelAccess.get().setExecutor(model, this);
  }

  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    statistics = own.engine().statistics();
    Threads.ONE.search(incumbent, own, others);
  }

  @Override
  public int parts() {
    return 1;
  }

  void assertSucceeded(String worker) {
    WorkerRecord record = statistics.workers().get(worker);
    assertTrue(record != null && record.successes() > 0, statistics.workers().toString());
  }
}
