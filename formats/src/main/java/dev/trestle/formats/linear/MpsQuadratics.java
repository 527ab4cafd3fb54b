package dev.trestle.formats.linear;

import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Product;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.linear.MpsData.Misfit;
import dev.trestle.formats.linear.MpsLine.Field;
import dev.trestle.number.Rational;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sections of an MPS file that give a row the quadratic form of a matrix Q. */
final class MpsQuadratics {
  /** The conventions are those of CPLEX and Gurobi, and for QSECTION of HiGHS and MOSEK. */
  enum Kind {
    QUADOBJ(true, true),
    QMATRIX(false, true),
    QSECTION(true, true),
    QCMATRIX(false, false);

    /** Whether an entry off the diagonal stands for its mirror image too. */
    private final boolean isTriangle;

    /** Whether the row gets half of x'Qx. */
    private final boolean isHalved;

    Kind(boolean isTriangle, boolean isHalved) {
      this.isTriangle = isTriangle;
      this.isHalved = isHalved;
    }
  }

  private record Cell(Column first, Column second) {
    Cell mirrored() {
      Column left = second;
      Column right = first;
      return new Cell(left, right);
    }
  }

  private final MpsData data;
  private final Set<Row> given = new HashSet<>();

  // The open section, and its entries as they were written.
  private Kind kind = Kind.QUADOBJ;
  private @Nullable Row target;
  private int firstLine;
  private Map<Cell, Rational> entries = new LinkedHashMap<>();

  MpsQuadratics(MpsData data) {
    this.data = data;
  }

  void open(Kind next, Field keyword, List<Field> name) throws Misfit {
    Row row = name.isEmpty() ? data.objective() : data.rowNamed(name.get(0));
    if (next == Kind.QCMATRIX && row == data.objective()) {
      throw new Misfit(
          keyword, "QCMATRIX needs the name of a constraint; the objective has QMATRIX");
    }
    if (!given.add(row)) {
      data.warn(
          data.line, "the row " + row.name + " has quadratic terms already, and these are added");
    }
    kind = next;
    target = row;
    firstLine = data.line;
  }

  /** An entry that is repeated adds up. */
  void entries(List<Field> fields) throws Misfit {
    if (fields.size() != 5) {
      MpsData.requireCount(fields, 3, 3, "two columns and a number");
    }
    Map<Cell, Rational> added = new LinkedHashMap<>(4);
    for (int k = 1; k < fields.size(); k += 2) {
      Cell cell = new Cell(data.columnNamed(fields.get(0)), data.columnNamed(fields.get(k)));
      added.merge(cell, data.number(fields.get(k + 1), false), Rational::add);
      if (kind.isTriangle && cell.first != cell.second && entries.containsKey(cell.mirrored())) {
        throw new Misfit(
            fields.get(k),
            kind
                + " takes one triangle, but the mirror image of this entry is given already; QMATRIX and QCMATRIX take both");
      }
    }
    added.forEach((cell, value) -> entries.merge(cell, value, Rational::add));
  }

  /** Gives the row of the open section one product for each pair of columns. */
  void close() {
    Row row = target;
    if (row == null) {
      return;
    }
    Rational scale = kind.isHalved ? Rational.of(1, 2) : Rational.ONE;
    Set<Cell> merged = new HashSet<>();
    boolean symmetric = true;
    for (Map.Entry<Cell, Rational> entry : entries.entrySet()) {
      Cell cell = entry.getKey();
      Rational total = entry.getValue();
      if (cell.first != cell.second) {
        Rational mirror =
            kind.isTriangle ? total : entries.getOrDefault(cell.mirrored(), Rational.ZERO);
        symmetric &= mirror.equals(total);
        total = total.add(mirror);
      }
      if (!merged.contains(cell) && total.signum() != 0) {
        row.products.add(new Product(cell.first, cell.second, total.multiply(scale)));
      }
      merged.add(cell.mirrored());
    }
    if (!symmetric) {
      data.warn(
          firstLine,
          "this matrix is not symmetric, and is taken as written: "
              + kind
              + " needs both triangles");
    }
    target = null;
    entries = new LinkedHashMap<>();
  }
}
