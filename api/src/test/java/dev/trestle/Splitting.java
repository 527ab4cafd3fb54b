package dev.trestle;

import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;

/** Searches one subproblem after another with one explorer, as an executor of a cluster does. */
final class Splitting implements SearchExecutor {
  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    Explorer other = others.build(own.engine().limits().child(), incumbent);
    for (Prefix part : own.split(Prefix.ROOT, parts())) {
      if (!incumbent.isSettled()) {
        incumbent.add(other.explore(part));
      }
    }
  }

  @Override
  public int parts() {
    return 6;
  }
}
