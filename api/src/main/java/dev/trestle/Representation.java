package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Storage;
import dev.trestle.fd.domain.Holes;
import java.util.function.Consumer;

/** How a variable keeps its values. See {@link Model#represent}. It affects only speed. */
public final class Representation {
  /** One bit for each value, for a span of up to 2<sup>24</sup>. */
  public static final Representation BITSET = new Representation(Storage::bitset);

  /** A list of intervals, for any span. */
  public static final Representation CHUNKS = new Representation(Storage::chunks);

  final Consumer<IntVariable> apply;

  private record Adapter(ValueSet set) implements Holes {
    @Override
    public long ceiling(long value) {
      return set.ceiling(value);
    }

    @Override
    public long floor(long value) {
      return set.floor(value);
    }

    @Override
    public long runEnd(long member) {
      return set.runEnd(member);
    }

    @Override
    public Holes without(long from, long to) {
      return new Adapter(set.without(from, to));
    }
  }

  private Representation(Consumer<IntVariable> apply) {
    this.apply = apply;
  }

  /** Returns a representation of your own. */
  public static Representation custom(ValueSet.Factory factory) {
    requireNonNull(factory);
    return new Representation(
        variable ->
            Storage.custom(
                variable, () -> new Adapter(factory.between(variable.min(), variable.max()))));
  }
}
