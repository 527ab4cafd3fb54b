package dev.trestle.mediator.parallel;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Engine;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** An explorer of the tree of a depth-first search over integers. */
public final class Subtrees implements Explorer {
  private final FdStore fd;
  private final Supplier<List<IntVariable>> variables;
  private final Supplier<Brancher> brancher;
  private final BooleanSupplier cut;
  private final Supplier<Summary> search;

  /**
   * Makes an explorer whose root is the present state.
   *
   * @param variables those that a prefix may decide on; only a shared search asks for them
   * @param brancher makes the strategy that the search follows, and so should the prefixes
   * @param cut the pruning step of the search
   * @param search goes through all that lies below the state that it is called in
   */
  public Subtrees(
      FdStore fd,
      Supplier<List<IntVariable>> variables,
      Supplier<Brancher> brancher,
      BooleanSupplier cut,
      Supplier<Summary> search) {
    this.fd = fd;
    this.variables = variables;
    this.brancher = brancher;
    this.cut = cut;
    this.search = search;
  }

  /** For a problem that is already refuted. */
  public static Explorer none(FdStore fd) {
    return new Subtrees(fd, List::of, () -> () -> null, () -> false, () -> Summary.NOTHING);
  }

  @Override
  public Engine engine() {
    return fd.engine();
  }

  @Override
  public Summary explore(Prefix part) {
    return within(part, search);
  }

  /** Does another search of a subproblem, and comes back to the root. */
  public Summary within(Prefix part, Supplier<Summary> other) {
    return engine()
        .tentatively(
            () ->
                part.decisions().isEmpty()
                        || (part.impose(variables.get())
                            && cut.getAsBoolean()
                            && engine().propagate())
                    ? other.get()
                    : Summary.NOTHING);
  }

  @Override
  public List<Prefix> split(Prefix part, int count) {
    return engine()
        .tentatively(
            () -> new Splitter(fd, variables.get(), brancher.get(), cut).split(part, count));
  }
}
