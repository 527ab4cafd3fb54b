package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.number.Rational;
import java.util.List;

/**
 * {@code bin_packing bins sizes loads}: each item goes into a bin, counted from 1, and the load of
 * a bin is the sum of the sizes in it.
 */
public final class BinPacking extends GlobalDefinition {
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

  /** Adds the redundant constraint that the loads sum to the total size (Shaw, 2004). */
  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    LinearForm.Builder<IntVariable> total = new LinearForm.Builder<>();
    rows.get(1).forEach(size -> total.add(size, Rational.ONE));
    return Ints.postSum(store, rows.get(2), total.build());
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
