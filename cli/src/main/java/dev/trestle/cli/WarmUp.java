package dev.trestle.cli;

import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import java.util.List;

/**
 * Solves a tiny model on a spare core while a file is read. That loads and links the classes of the
 * search, which otherwise takes a fifth of a short run.
 */
final class WarmUp {
  private WarmUp() {}

  static void start() {
    if (Runtime.getRuntime().availableProcessors() < 2) {
      return;
    }
    // The model is built here, so the classes that the reader needs too are initialised by now.
    Model model = new Model();
    List<IntVar> x = model.intVars("x", 4, 0, 3);
    model.post(x.get(0).times(3).plus(x.get(1).times(5)).plus(x.get(2).times(7)).ge(16));
    model.post(x.get(0).plus(x.get(3)).le(2).or(x.get(1).eq(2)));
    model.post(x.get(2).ne(x.get(3)));
    IntExpr cost =
        x.get(0).times(4).plus(x.get(1).times(6)).plus(x.get(2).times(9)).minus(x.get(3));
    Thread thread = new Thread(() -> model.minimize(cost), "trestle-warm-up");
    thread.setDaemon(true);
    thread.start();
  }
}
