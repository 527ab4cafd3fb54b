package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Count;
import dev.trestle.herbrand.TermNode;
import java.util.List;

/** {@code exactly value list count}: the value occurs in the list so many times. */
public final class Exactly extends GlobalDefinition {
  public Exactly() {
    super("exactly", "ili");
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.get(2).get(0).between(0, rows.get(1).size());
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return Ints.areFixed(rows.get(0)) && super.accepts(rows);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    store.engine().post(new Count(rows.get(0).get(0).min(), rows.get(1), rows.get(2).get(0)));
    return true;
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    return Ints.eq(Ints.occurrences(rows.get(0).get(0), rows.get(1)), rows.get(2).get(0));
  }
}
