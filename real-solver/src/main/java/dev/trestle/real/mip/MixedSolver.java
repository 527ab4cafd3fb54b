package dev.trestle.real.mip;

import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.Presolve;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves a linear programme, with or without integers, to an exact optimum. */
public final class MixedSolver {
  private MixedSolver() {}

  public static Conclusion solve(LinearProgram program, Request request) {
    Presolve presolve = Presolve.of(program, request.engine().limits());
    if (presolve == null) {
      return Conclusion.COMPLETE;
    }
    LinearProgram reduced = presolve.reduced();
    if (!suitsFloatingPoint(reduced)) {
      return Conclusion.OPEN;
    }
    return new BranchAndCut(reduced, request.after(presolve)).run();
  }

  private static boolean suitsFloatingPoint(LinearProgram program) {
    return Stream.concat(program.rows().stream().map(Row::sum), Stream.of(program.objective()))
            .flatMap(sum -> sum.addends().stream())
            .allMatch(addend -> FloatSimplex.isOrdinary(addend.coefficient()))
        && Stream.concat(
                program.rows().stream().map(Row::range),
                IntStream.range(0, program.size()).mapToObj(program::bounds))
            .flatMap(range -> Stream.of(range.lower(), range.upper()))
            .allMatch(end -> end == null || FloatSimplex.isOrdinary(end));
  }
}
