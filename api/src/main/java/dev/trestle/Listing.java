package dev.trestle;

import dev.trestle.kernel.LimitReached;
import dev.trestle.mediator.parallel.Feed;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The source of a stream of solutions. Its search starts when the first is asked for. */
final class Listing extends Spliterators.AbstractSpliterator<Solution> {

  private final Run run;
  private final List<IntVar> listed;
  private @Nullable Supplier<@Nullable Solution> source;

  private Listing(Run run, List<IntVar> listed) {
    super(Long.MAX_VALUE, ORDERED | NONNULL);
    this.run = run;
    this.listed = listed;
  }

  static Stream<Solution> stream(Run run, List<IntVar> listed) {
    Listing listing = new Listing(run, listed);
    Runnable stop = run.engine().limits()::cancel;
    if (run.isShared()) {
      Feed.stopWhenDropped(listing, stop);
    }
    return StreamSupport.stream(listing, false).onClose(stop);
  }

  @Override
  public boolean tryAdvance(Consumer<? super Solution> action) {
    Solution solution;
    try {
      source = source == null ? run.list(listed) : source;
      solution = source.get();
    } catch (LimitReached limit) {
      throw new SearchStoppedException(limit);
    } finally {
      java.lang.ref.Reference.reachabilityFence(this);
    }
    if (solution == null) {
      source = () -> null;
      return false;
    }
    action.accept(solution);
    return true;
  }
}
