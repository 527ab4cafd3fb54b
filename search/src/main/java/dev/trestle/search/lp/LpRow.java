package dev.trestle.search.lp;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.cuts.Cut;
import dev.trestle.real.cuts.SafeRounding;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row of the LP, with whole coefficients, both exactly and in floating point. It may be
 * conditional: it then holds only while its guard is true, and while some grid cells keep the
 * bounds that they had when it was made.
 */
public final class LpRow {
  /** Doubles hold every whole number up to here. */
  private static final double EXACT = 0x1p53;

  /**
   * The largest coefficient of a plane gets so many bits. A gap of 1e-9 needs more than a cut has.
   */
  private static final int PLANE_BITS = 36;

  /** A smaller coefficient of a plane, once scaled, would only make the simplex unstable. */
  private static final double LEAST_COEFFICIENT = 0x1p9;

  /** A plane whose largest coefficient is past this, or below its inverse, is dropped. */
  private static final double MAX_COEFFICIENT = 1e30;

  // The limit of a plane is below the first, and is rounded up to a multiple of one over the
  // second.
  private static final double MAX_LIMIT = 0x1p90;
  private static final double LIMIT_DENOMINATOR = 0x1p16;

  public final int guard;
  int[] columns;
  double[] coefficients;
  Range range;
  Interval enclosure;

  /** Whether it may leave the LP while it is slack. */
  boolean removable = true;

  /** At how many ageings in a row it has been slack. */
  int age;

  /**
   * How often it has had to come back into the LP. Each time doubles the age at which it leaves.
   */
  int returns;

  /** Its place in the LP, or -1. */
  int position = -1;

  boolean isCut;

  private int termColumn = -1;

  // It holds only while each of these views is at least its bound.
  private int[] views = {};
  private long[] bounds = {};

  /** Null if the doubles are exact. */
  private final @Nullable LinearForm<Variable> longSum;

  private double norm;

  public LpRow(Row exact, int guard) {
    this.guard = guard;
    columns = new int[exact.sum().size()];
    coefficients = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      columns[k] = exact.sum().variable(k).index();
      coefficients[k] = exact.sum().coefficient(k).doubleValue();
    }
    range = exact.range();
    enclosure = range.enclosure();
    measure();
    longSum = norm < EXACT ? null : exact.sum();
  }

  public LpRow(Cut cut) {
    this(cut.columns, cut.coefficients, cut.limit);
  }

  private LpRow(int[] columns, double[] coefficients, double limit) {
    guard = Literals.TRUE;
    this.columns = columns;
    this.coefficients = coefficients;
    range = new Range(null, Rounding.exactly(limit));
    enclosure = Interval.atMost(limit);
    measure();
    longSum = null;
  }

  /**
   * The row of a plane {@code sum <= limit} whose true coefficients lie in intervals, by {@link
   * SafeRounding} within the root's bounds. Null if that fails.
   *
   * @param sum by column, in ascending order
   * @param views the row holds only while these keep their present bounds
   */
  public static @Nullable LpRow ofPlane(
      Map<Integer, Interval> sum, double limit, int[] views, Columns all) {
    double greatest = sum.values().stream().mapToDouble(Interval::magnitude).max().orElse(0);
    if (!(greatest > 1 / MAX_COEFFICIENT && greatest < MAX_COEFFICIENT)) {
      return null;
    }
    double scale = Math.scalb(1.0, PLANE_BITS - Math.getExponent(greatest));
    SafeRounding rounded = new SafeRounding(sum.size(), limit, scale);
    for (Map.Entry<Integer, Interval> term : sum.entrySet()) {
      Interval weight = term.getValue();
      boolean drops = weight.magnitude() * scale < LEAST_COEFFICIENT;
      int j = term.getKey();
      if (rounded.add(j, weight.low(), weight.high(), all.atRoot(j), drops) && drops) {
        return null;
      }
    }
    if (!(Math.abs(rounded.limit()) < MAX_LIMIT)) {
      return null;
    }
    double coarse = Math.ceil(rounded.limit() * LIMIT_DENOMINATOR) / LIMIT_DENOMINATOR;
    LpRow row = new LpRow(rounded.columns(), rounded.coefficients(), coarse);
    row.isCut = true;
    row.views = views;
    row.bounds = Arrays.stream(views).mapToLong(all.log::bound).toArray();
    return row;
  }

  public int[] columns() {
    return columns;
  }

  public double[] coefficients() {
    return coefficients;
  }

  public Range range() {
    return range;
  }

  public Interval enclosure() {
    return enclosure;
  }

  public boolean isCut() {
    return isCut;
  }

  /** Its place in the LP, or -1. */
  public int position() {
    return position;
  }

  /** The column of the non-linear term that it is a plane of, or -1. */
  public int termColumn() {
    return termColumn;
  }

  public void setTermColumn(int column) {
    termColumn = column;
  }

  /** Whether it holds at every node. */
  public boolean isGlobal() {
    return guard == Literals.TRUE && views.length == 0;
  }

  /** Whether it holds at the present node. */
  public boolean holds(EventLog log) {
    for (int k = 0; k < views.length; k++) {
      if (log.bound(views[k]) < bounds[k]) {
        return false;
      }
    }
    return log.literals().isTrue(guard);
  }

  /** Adds why it holds to a reason. */
  void explain(Reason reason) {
    reason.literal(guard);
    for (int k = 0; k < views.length; k++) {
      reason.viewAtLeast(views[k], bounds[k]);
    }
  }

  private void measure() {
    double squares = 0;
    for (double coefficient : coefficients) {
      squares += coefficient * coefficient;
    }
    norm = Math.sqrt(squares);
  }

  /**
   * {@code form relation 0}, for LE or EQ, with coprime whole coefficients of which the first is
   * positive. So parallel rows get equal sums.
   */
  public static Row normal(LinearForm<Variable> form, Relation relation) {
    boolean flipped = form.coefficient(0).signum() < 0;
    LinearForm<Variable> whole = (flipped ? form.negate() : form).primitive();
    return new Row(
        whole.withConstant(Rational.ZERO),
        Range.satisfying(flipped ? relation.mirrored() : relation, whole.constant().negate()));
  }

  public Row exact(LinearProgram program) {
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
    for (int k = 0; longSum == null && k < columns.length; k++) {
      sum.add(program.variable(columns[k]), Rational.of((long) coefficients[k]));
    }
    return new Row(longSum == null ? sum.build() : longSum, range);
  }

  void comeBack() {
    age = 0;
    returns++;
  }

  public double sum(double[] point) {
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += coefficients[k] * point[columns[k]];
    }
    return sum;
  }

  /** How far a point is on the wrong side. */
  public double distance(double[] point) {
    double sum = sum(point);
    return Math.max(enclosure.low() - sum, sum - enclosure.high()) / norm;
  }

  /** Removes the columns that a box fixes, and shifts the range by what they contribute. */
  void dropFixed(Interval[] box) {
    if (longSum != null) {
      return;
    }
    int kept = 0;
    for (int k = 0; k < columns.length; k++) {
      Interval own = box[columns[k]];
      if (!own.isPoint()) {
        columns[kept] = columns[k];
        coefficients[kept++] = coefficients[k];
      } else if (own.low() != 0) {
        range =
            range.plus(Rounding.exactly(own.low()).multiply(Rational.of((long) -coefficients[k])));
      }
    }
    columns = Arrays.copyOf(columns, kept);
    coefficients = Arrays.copyOf(coefficients, kept);
    enclosure = range.enclosure();
    measure();
  }

  /**
   * Whether it seems to hold throughout a box. Rounding is ignored, since dropping a row from a
   * relaxation is always safe.
   */
  boolean seemsRedundant(Interval[] box) {
    double least = 0;
    double greatest = 0;
    for (int k = 0; k < columns.length; k++) {
      Interval own = box[columns[k]];
      least += coefficients[k] * (coefficients[k] > 0 ? own.low() : own.high());
      greatest += coefficients[k] * (coefficients[k] > 0 ? own.high() : own.low());
    }
    return least >= enclosure.low() && greatest <= enclosure.high();
  }
}
