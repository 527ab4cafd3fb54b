package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.CompactTable;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import java.util.List;
import java.util.stream.IntStream;

/** {@code table list rows}: the list is one of the rows. */
public final class TableConstraint extends GlobalDefinition {
  public TableConstraint() {
    super("table", "lt");
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows, rows.get(0).size());
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return IntStream.range(0, rows.get(0).size())
        .allMatch(
            x ->
                rows.get(0)
                    .get(x)
                    .restrict(Ints.union(rows.stream().skip(1).map(row -> row.get(x)).distinct())));
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return rows.stream().skip(1).allMatch(Ints::areFixed) && super.accepts(rows);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    return CompactTable.post(rows.get(0), rows.stream().skip(1).map(Ints::values).toList());
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    return Ints.exists(
        rows.size() - 1,
        row ->
            Ints.forAll(
                rows.get(0).size(), x -> Ints.eq(rows.get(0).get(x), rows.get(row + 1).get(x))));
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    return Compound.of(rows.subList(1, rows.size()).contains(rows.get(0)));
  }
}
