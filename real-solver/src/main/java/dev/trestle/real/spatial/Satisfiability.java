package dev.trestle.real.spatial;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Verdict;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.KktPoint;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Answers whether a programme without integers has a solution, where that needs no search. */
public final class Satisfiability {
  private final NonlinearProgram program;
  private final Limits limits;
  private final Contractor contractor;
  private final Asymptotics asymptotics;

  /** The objective must be constant. */
  public Satisfiability(NonlinearProgram program, Limits limits) {
    this.program = program;
    this.limits = limits;
    contractor = new Contractor(program);
    asymptotics =
        new Asymptotics(program, new BestPoint(null, true, (solution, score, attained) -> {}));
  }

  /** Whether intervals and dominant terms show that there is no solution in a box. */
  public boolean refutes(Interval[] box) {
    Interval[] rest = box.clone();

    return program.infeasible()
        || !contractor.contract(rest, Double.POSITIVE_INFINITY)
        || (rest.length > 0
            && !contractor.isCompact()
            && asymptotics.bound(rest) == Double.POSITIVE_INFINITY);
  }

  /** Shows the reader a solution if it proves one. */
  public Verdict decide(Consumer<ProvedPoint> reader) {
    Univariate univariate = Univariate.of(program, limits);
    Interval[] box = program.box();
    List<Univariate.Cell> cells = univariate == null ? null : univariate.solutions();
    if (cells != null
        ? cells.isEmpty()
        : refutes(box) || !contractor.contract(box, Double.POSITIVE_INFINITY)) {
      return Verdict.REFUTED;
    }
    ProvedPoint solution =
        univariate != null && cells != null
            ? univariate.solutionIn(cells.get(0))
            : Arrays.stream(box).allMatch(Interval::isFinite)
                ? KktPoint.in(program, box, limits)
                : null;
    if (solution == null) {
      return Verdict.UNDECIDED;
    }
    reader.accept(solution);
    return Verdict.PROVED;
  }
}
