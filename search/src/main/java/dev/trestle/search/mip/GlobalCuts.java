package dev.trestle.search.mip;

import dev.trestle.fd.flat.CutGenerator;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.LpRow;
import java.util.ArrayList;
import java.util.List;

/**
 * The cuts that global constraints supply, such as the subtour elimination cuts of a circuit and
 * the energy cuts of a resource. They can cut off a whole point too, so they run after every solve
 * of the cut loop.
 */
final class GlobalCuts implements Worker {
  private final Presolved presolved;
  private final LpPropagator relaxation;
  private final Columns columns;
  private List<LpRow> found = List.of();

  GlobalCuts(Presolved presolved, LpPropagator relaxation) {
    this.presolved = presolved;
    this.relaxation = relaxation;
    columns = relaxation.columns;
  }

  @Override
  public String name() {
    return "cuts of globals";
  }

  @Override
  public double share() {
    return presolved.generators().isEmpty() ? 0 : 1;
  }

  @Override
  public boolean step(long budget) {
    found = new ArrayList<>();
    long start = columns.log.work();
    for (CutGenerator generator : presolved.generators()) {
      if (columns.log.work() - start < budget) {
        generator.separate(literal -> valueOf(presolved.representative(literal)), this::add);
      }
    }
    return !found.isEmpty();
  }

  /** The cuts of the last turn. */
  List<LpRow> found() {
    return found;
  }

  private void add(Inequality cut) {
    LinearForm<Variable> form = columns.knownForm(cut, presolved::representative);
    if (form != null && !form.isConstant()) {
      found.add(new LpRow(LpRow.normal(form, Relation.LE), Literals.TRUE));
    }
  }

  private double valueOf(int literal) {
    int term = Inequality.asTerm(literal);
    int column = columns.find(term);
    if (column < 0) {
      return columns.log.literals().isFalse(literal) ? 0 : 1;
    }
    return Columns.isNegated(term) ? 1 - relaxation.point[column] : relaxation.point[column];
  }
}
