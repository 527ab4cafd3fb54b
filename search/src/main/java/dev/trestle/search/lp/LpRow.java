package dev.trestle.search.lp;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.cuts.Cut;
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

  /** The largest coefficient of a row that is rounded has so many bits, and the least a quarter. */
  private static final int ROUNDED_BITS = 36;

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
   * A cut that follows from {@code sum <= limit}, whose true coefficients lie in intervals. The
   * limit rises by all that their rounding could cost at the root. Null if that has no bound.
   *
   * @param sum by column, in ascending order
   * @param views those whose present bounds it rests on
   */
  public static @Nullable LpRow rounded(
      Map<Integer, Interval> sum, double limit, int[] views, Columns all) {
    double greatest = sum.values().stream().mapToDouble(Interval::magnitude).max().orElse(0);
    if (!(greatest > 1e-30 && greatest < 1e30)) {
      return null;
    }
    double scale = Math.scalb(1.0, ROUNDED_BITS - Math.getExponent(greatest));
    Interval raised = Interval.point(limit).times(scale);
    int[] columns = new int[sum.size()];
    double[] coefficients = new double[columns.length];
    int size = 0;
    for (Map.Entry<Integer, Interval> term : sum.entrySet()) {
      Interval weight = term.getValue().times(scale);
      Interval values = all.atRoot(term.getKey());
      double whole =
          Double.isInfinite(values.high()) ? Math.floor(weight.low()) : Math.ceil(weight.high());
      whole = Math.abs(whole) < 1 << (ROUNDED_BITS / 4) ? 0 : whole;
      raised = raised.plus(Interval.point(whole).minus(weight).times(values));
      columns[size] = term.getKey();
      coefficients[size] = whole;
      size += whole == 0 ? 0 : 1;
    }
    if (!(Math.abs(raised.high()) < 0x1p90)) {
      return null;
    }
    LpRow row =
        new LpRow(
            Arrays.copyOf(columns, size),
            Arrays.copyOf(coefficients, size),
            Math.ceil(raised.high() * 0x1p16) / 0x1p16);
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
  boolean holds(EventLog log) {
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

  public double norm() {
    return Math.max(1, norm);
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
