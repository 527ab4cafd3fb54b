package dev.trestle.search.lp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Counter;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves an {@link Lp} in exact rational arithmetic, from the basis that floating point has found.
 * It settles what safe bounds cannot, such as ties and the values of a solution.
 */
public final class ExactLp {
  private final Lp lp;
  private final Columns columns;
  private final EventLog log;
  private final int width;

  // The certifier, and the rows that it was made for.
  private @Nullable Certifier certifier;
  private List<LpRow> certified = List.of();

  ExactLp(Lp lp, Columns columns) {
    this.lp = lp;
    this.columns = columns;
    log = columns.log;
    width = columns.size();
  }

  /**
   * Proves what the last solve suggests. The floating-point values are stale afterwards.
   *
   * @param enough it may stop at an exact bound that reaches this, if there is one
   */
  public Certifier.Proof certify(@Nullable Rational enough) {
    return certify(columns::exactBounds, enough);
  }

  @SuppressWarnings("ReferenceEquality")
  private Certifier.Proof certify(IntFunction<Range> ofColumn, @Nullable Rational enough) {
    Certifier exact =
        certifier != null && certified == lp.rows
            ? certifier
            : new Certifier(
                columns.program,
                lp.rows.stream().map(row -> row.exact(columns.program)).toList(),
                lp.simplex,
                log.store().engine().limits());
    certifier = exact;
    certified = lp.rows;
    Range[] bounds = new Range[width + lp.rows.size()];
    int entries = 0;
    for (int j = 0; j < width; j++) {
      bounds[j] = ofColumn.apply(j);
    }
    for (int i = 0; i < lp.rows.size(); i++) {
      bounds[width + i] = lp.rows.get(i).holds(log) ? lp.rows.get(i).range : Range.ALL;
      entries += lp.rows.get(i).columns.length;
    }
    Certifier.Proof proof = exact.certify(bounds, lp.ending, enough);
    log.store().engine().statistics().add(Counter.EXACT_SOLVES, 1);
    log.charge(1000 + 3L * entries + 12L * bounds.length);
    if (exact.hasDisturbed()) {
      lp.reload();
    }
    return proof;
  }

  /**
   * Whether the objective falls without end along a ray, once the branchings on unbounded integers
   * are ignored.
   */
  boolean hasRayOfWideIntegers() {
    lp.follow();
    IntFunction<Range> bounds =
        j -> columns.isClamped(j) ? columns.program.bounds(j) : columns.exactBounds(j);
    for (int j = 0; j < width; j++) {
      if (columns.isClamped(j)) {
        lp.simplex.setBounds(
            j, bounds.apply(j).enclosure().low(), bounds.apply(j).enclosure().high());
      }
    }
    boolean isRay = lp.polish() == Ending.UNBOUNDED && certify(bounds, null) == Certifier.Plain.RAY;
    lp.reload();
    return isRay;
  }

  /** The bounds and guards that the last exact bound or refutation rests on. */
  public Reason reason() {
    Certifier exact = requireNonNull(certifier);
    Reason reason = log.newReason();
    for (int j = 0; j < width; j++) {
      if (columns.term(j) != Columns.REAL && exact.boundUsed(j) != 0) {
        columns.blame(j, exact.boundUsed(j) < 0, reason);
      }
    }
    for (int i = 0; i < lp.rows.size(); i++) {
      if (isBinding(lp.rows.get(i))) {
        lp.rows.get(i).explain(reason);
      }
    }
    return reason;
  }

  /** The values of the columns at an optimum. */
  public List<Rational> values(Certifier.Optimal optimal) {
    List<Rational> point = new ArrayList<>();
    for (int j = 0; j < width; j++) {
      // Each value may have thousands of digits.
      log.store().engine().limits().check();
      point.add(optimal.values().get(j));
    }
    return point;
  }

  /** Whether the last exact bound rests on a row. */
  public boolean isBinding(LpRow row) {
    return requireNonNull(certifier).boundUsed(width + row.position) != 0;
  }
}
