package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.Resource;
import dev.trestle.fd.global.Timetable;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.number.Rational;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@code bin_packing bins sizes loads}: each item goes into a bin, counted from 1, and the load of
 * a bin is the sum of the sizes in it.
 */
public final class BinPacking extends GlobalDefinition {
  /** With more items to a bin, counting them says little more than adding their sizes does. */
  private static final int MAX_PER_BIN = 3;

  public BinPacking() {
    super("bin_packing", "lll");
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows.subList(0, 2), rows.get(0).size());
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return Ints.restrict(rows.get(0), IntegerSet.range(1, rows.get(2).size()));
  }

  @Override
  public boolean isDecomposed() {
    return true;
  }

  /**
   * Adds redundant constraints: the loads sum to the total size (Shaw, 2004), and large items are
   * few to a bin.
   */
  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    LinearForm.Builder<IntVariable> total = new LinearForm.Builder<>();
    rows.get(1).forEach(size -> total.add(size, Rational.ONE));
    if (Serialized.fitsSchedule(rows) && rows.get(1).stream().allMatch(size -> size.min() >= 0)) {
      limitLargeItems(store, rows);
    }
    return Ints.postSum(store, rows.get(2), total.build());
  }

  /**
   * If the smallest k + 1 of some items overfill every bin, a bin holds at most k of them. That is
   * a resource of capacity k with the bins as times, whose energy refutes what the loads alone
   * cannot.
   */
  private static void limitLargeItems(FdStore store, List<List<IntVariable>> rows) {
    long capacity = rows.get(2).stream().mapToLong(IntVariable::max).max().orElse(0);
    List<IntVariable> sizes = rows.get(1);
    List<Integer> items =
        IntStream.range(0, sizes.size())
            .boxed()
            .sorted(Comparator.comparingLong(i -> -sizes.get(i).min()))
            .toList();
    int covered = 0;
    for (int most = 1; most <= MAX_PER_BIN; most++) {
      int count = most;
      while (count < items.size()
          && items.subList(count - most, count + 1).stream()
                  .mapToLong(i -> sizes.get(i).min())
                  .sum()
              > capacity) {
        count++;
      }
      if (count > Math.max(covered, most + 1)) {
        List<IntVariable> bins = items.stream().limit(count).map(rows.get(0)::get).toList();
        List<IntVariable> ones = Collections.nCopies(count, store.constant(Rational.ONE));
        Timetable.post(
            new Resource(bins, ones, ones, List.of(), store.constant(Rational.of(most))));
        covered = count;
      }
    }
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> bins = rows.get(0);
    List<TermNode> loads = rows.get(2);
    return Formulas.and(
        Ints.forAll(bins.size(), item -> Ints.between(bins.get(item), 1, loads.size())),
        Ints.forAll(
            loads.size(),
            bin ->
                Ints.eq(
                    loads.get(bin),
                    Ints.sum(
                        bins.size(),
                        item ->
                            Ints.times(
                                Exprs.indicator(Ints.eq(bins.get(item), bin + 1L)),
                                rows.get(1).get(item))))));
  }
}
