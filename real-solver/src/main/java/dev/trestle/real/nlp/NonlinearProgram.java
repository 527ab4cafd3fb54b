package dev.trestle.real.nlp;

import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * A minimisation over smooth functions, with exact data. Wherever its rows and disequalities hold,
 * every node has a value.
 *
 * @param nodes each after its operands, and the variables first
 * @param bounds a row for each variable
 * @param nonzero the expressions that must not be zero
 * @param outputs the expressions whose values a solution reports
 * @param origins for each variable, its index in the programme that this one was derived from
 * @param infeasible whether building it has already shown that there is no solution
 */
public record NonlinearProgram(
    List<Expression> nodes,
    List<Row> bounds,
    BitSet integers,
    List<Row> rows,
    List<Expression> nonzero,
    Expression objective,
    List<Expression> outputs,
    List<Integer> origins,
    boolean infeasible) {

  /** The number of variables. */
  public int size() {
    return bounds.size();
  }

  public List<Expression> variables() {
    return nodes.subList(0, size());
  }

  /** The bounds of the variables, and after them the rows. */
  public Row constraint(int index) {
    return index < size() ? bounds.get(index) : rows.get(index - size());
  }

  public int constraints() {
    return size() + rows.size();
  }

  /** Encloses the bounds of the variables. */
  public Interval[] box() {
    return bounds.stream().map(bound -> bound.range().enclosure()).toArray(Interval[]::new);
  }

  /** Encloses every node over a box, by the natural interval extension. */
  public Interval[] enclose(Interval[] box) {
    Interval[] values = Arrays.copyOf(box, nodes.size());
    for (int k = size(); k < values.length; k++) {
      values[k] = nodes.get(k).image(values);
    }
    return values;
  }

  /** Whether the solutions make a closed set, as far as the form of the constraints shows. */
  public boolean isClosed() {
    return nonzero.isEmpty()
        && Stream.concat(bounds.stream(), rows.stream())
            .noneMatch(row -> row.openBelow() || row.openAbove());
  }

  /** The same with other rows on its nodes. They must keep every node defined too. */
  public NonlinearProgram withRows(List<Row> others) {
    return new NonlinearProgram(
        nodes, bounds, integers, others, nonzero, objective, outputs, origins, infeasible);
  }
}
