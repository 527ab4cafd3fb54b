package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.TrailedLong;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@code result = table[index]} for known values, counting from 1. Domain consistent. The index is
 * a word, so each value's positions are one mask. A longer table is a {@link CompactTable}.
 */
public final class Lookup extends ListPropagator implements Restatable {
  private final IntVariable index;
  private final IntVariable result;

  /** The position that bit 0 of a mask stands for. */
  private final long first;

  // The distinct values in ascending order, where each stands, and as bits which are still
  // possible.
  private final long[] values;
  private final long[] positions;
  private final TrailedLong live;

  private Lookup(IntVariable index, long[] table, IntVariable result) {
    super(Priority.CHEAP, Event.DOMAIN, List.of(index, result), List.of());
    this.index = index;
    this.result = result;
    first = index.min();
    values = Arrays.stream(table, (int) first - 1, (int) index.max()).distinct().sorted().toArray();
    positions = new long[values.length];
    for (long i = first; i <= index.max(); i++) {
      positions[Arrays.binarySearch(values, table[(int) i - 1])] |= 1L << (i - first);
    }
    live = new TrailedLong(index.store().engine().trail(), -1L >>> -values.length);
  }

  /** The index must already be in range. */
  public static boolean post(IntVariable index, long[] table, IntVariable result) {
    if (!index.isWord() || index == result) {
      return CompactTable.post(
          List.of(index, result),
          IntStream.range(0, table.length).mapToObj(i -> new long[] {i + 1L, table[i]}).toList());
    }
    Lookup lookup = new Lookup(index, table, result);
    index.store().engine().post(lookup);
    return result.restrict(
        IntegerSet.of(
            Arrays.stream(lookup.values).mapToObj(value -> Span.of(value, value)).toList()));
  }

  @Override
  protected Outcome propagate() {
    long open = index.window(first);
    long allowed = 0;
    long unsupported = 0;
    long kept = 0;
    for (long rest = live.get(); rest != 0; rest &= rest - 1) {
      int k = Long.numberOfTrailingZeros(rest);
      if ((positions[k] & open) == 0) {
        unsupported |= 1L << k;
      } else if (result.contains(values[k])) {
        kept |= 1L << k;
        allowed |= positions[k];
      }
    }
    live.set(kept);
    boolean consistent =
        kept != 0
            && index.keepWindow(first, allowed)
            && result.between(
                values[Long.numberOfTrailingZeros(kept)],
                values[Long.SIZE - 1 - Long.numberOfLeadingZeros(kept)]);
    for (; consistent && unsupported != 0; unsupported &= unsupported - 1) {
      consistent = result.remove(values[Long.numberOfTrailingZeros(unsupported)]);
    }
    return Long.bitCount(kept) == 1
        ? Outcome.entailedIf(consistent)
        : Outcome.fixpointIf(consistent);
  }

  @Override
  public boolean restate(FlatModel model) {
    model.function(
        index,
        result,
        position -> {
          int k = 0;
          while ((positions[k] >>> (position - first) & 1) == 0) {
            k++;
          }
          return values[k];
        });
    return true;
  }
}
