package dev.trestle;

import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Prefix;

/** Searches one subproblem after another with one explorer, as an executor of a cluster does. */
final class Splitting implements Crew {
  @Override
  public void search(Board board, Explorer own, Explorer.Factory others) {
    Explorer other = others.build(own.engine().limits().child(), board);
    for (Prefix part : own.split(Prefix.ROOT, parts())) {
      if (!board.isSettled()) {
        board.add(other.explore(part));
      }
    }
  }

  @Override
  public int parts() {
    return 6;
  }
}
