package dev.trestle.real.spatial;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.convex.ActiveSetProposal;
import dev.trestle.real.convex.Cones;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.convex.ExactQuadratic;
import dev.trestle.real.convex.Quadratic;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.ExactValues;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.InteriorPoint;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.nlp.ScaleSeparation;
import dev.trestle.real.nlp.Substitution;
import dev.trestle.real.search.Witness;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds and proves the global minimum of a non-linear programme. It presolves, and picks a method:
 * branch and bound for integers, exact methods for one variable and for a convex QP, and otherwise
 * spatial branch and bound.
 */
public final class GlobalMinimizer {
  /** The interior point method must come this close, to tell which constraints are active. */
  private static final double QUADRATIC_TOLERANCE = 1e-13;

  /** Past this many bits in all its products, a point is reported by an enclosure. */
  private static final long MAX_EXACT_BITS = 1 << 20;

  final Engine engine;
  final BestPoint incumbent;

  /** Is told bounds that hold for the whole programme. */
  private final DoubleConsumer bounds;

  private int depth;

  /** A search over boxes leaves the rest open after so many. */
  final long maxBoxes;

  public GlobalMinimizer(Engine engine, BestPoint incumbent, DoubleConsumer bounds) {
    this(engine, incumbent, bounds, Long.MAX_VALUE);
  }

  public GlobalMinimizer(Engine engine, BestPoint incumbent, DoubleConsumer bounds, long maxBoxes) {
    this.maxBoxes = maxBoxes;
    this.engine = engine;
    this.incumbent = incumbent;
    this.bounds = bounds;
  }

  /** Whether its integers are bounded, or else a convex objective may come to bound them. */
  public static boolean suits(NonlinearProgram program, Limits limits) {
    Interval[] box = program.box();
    return program.integers().isEmpty()
        || program.infeasible()
        || !new Contractor(program).contract(box, Double.POSITIVE_INFINITY)
        || program.integers().stream().allMatch(j -> box[j].magnitude() < IntegerSearch.MAX_INTEGER)
        || new Convexity(new Convexity(program, box, limits).withoutImpliedRows(), box, limits)
            .isConvexProgram();
  }

  /** Whether a programme is convex once it is presolved, and its cones are convex functions. */
  public static boolean isConvex(NonlinearProgram given, Limits limits) {
    NonlinearProgram program = presolve(given, limits);
    return new Convexity(
            new Cones(program, program.box(), limits).restated(), program.box(), limits)
        .isConvexProgram();
  }

  private static NonlinearProgram presolve(NonlinearProgram given, Limits limits) {
    NonlinearProgram program =
        Substitution.presolve(given, IntegerSearch.hasFreeIntegers(given), limits);
    return new Convexity(program, program.box(), limits).withoutImpliedRows();
  }

  /** Posts solutions and bounds to the incumbent. */
  public void minimize(NonlinearProgram given) {
    NonlinearProgram program = withProfileSolved(presolve(given, engine.limits()));
    if (program.infeasible() || incumbent.isUnbounded()) {
      return;
    }
    depth++;
    Convexity convexity = new Convexity(program, program.box(), engine.limits());
    if (!program.integers().isEmpty()) {
      new IntegerSearch(program, convexity, this).run();
    } else if (program.size() == 0) {
      decideConstant(program);
    } else if (!solvesUnivariate(program)
        && !(convexity.isConvexQuadraticProgram() && solvesQuadratic(program, convexity))) {
      new SpatialSearch(program, this).run();
    }
    depth--;
  }

  /**
   * The same for a programme with integers, one node at each call, until a call returns false. Null
   * for any other programme.
   */
  public @Nullable BooleanSupplier inSteps(NonlinearProgram given) {
    NonlinearProgram program = presolve(given, engine.limits());
    if (program.infeasible() || program.integers().isEmpty()) {
      return null;
    }
    depth = 1;
    return new IntegerSearch(program, new Convexity(program, program.box(), engine.limits()), this)
        ::step;
  }

  /**
   * Fixes all but the scale of a {@link ScaleSeparation}, if they solve a convex quadratic
   * programme.
   */
  private NonlinearProgram withProfileSolved(NonlinearProgram program) {
    ScaleSeparation profile =
        program.integers().isEmpty() && !program.infeasible() ? ScaleSeparation.of(program) : null;
    if (profile == null) {
      return program;
    }
    NonlinearProgram inner = profile.inner();
    Convexity convexity = new Convexity(inner, inner.box(), engine.limits());
    if (!(convexity.isConvexQuadraticProgram()
        && solveClosure(inner, convexity) instanceof ExactQuadratic.Bounded found
        && found.bound().equals(found.objective()))) {
      return program;
    }
    Map<Expression, Rational> values = new HashMap<>();
    program.variables().forEach(x -> values.put(x, found.point().get(x.index())));
    values.remove(profile.scale());
    NonlinearProgram rest = Substitution.fix(program, values);
    // The point may be on an open end.
    return rest.infeasible() ? program : rest;
  }

  /** Only looks for a local minimum, from a start, of a programme without integers. */
  public void descend(NonlinearProgram given, double[] start) {
    NonlinearProgram program = presolve(given, engine.limits());
    if (!program.infeasible() && program.size() > 0) {
      Interval[] box = program.box();
      LocalMinima minima =
          new LocalMinima(
              program,
              box,
              new Convexity(program, box, engine.limits()),
              incumbent,
              engine.limits());
      double[] point = program.origins().stream().mapToDouble(j -> start[j]).toArray();
      minima.seekFrom(point);
      if (incumbent.cutoff() == Double.POSITIVE_INFINITY) {
        minima.seekAround(box, point, 1);
      }
    }
  }

  /** Takes a bound on all that is left of the programme that is being searched. */
  void report(double bound) {
    double least =
        Math.min(Math.min(bound, incumbent.openBound()), Math.nextDown(incumbent.cutoff()));
    Rational enclosed = incumbent.enclosedBound();
    if (depth == 1 && Double.isFinite(bound) && Double.isFinite(least)) {
      bounds.accept(enclosed == null ? least : Math.min(least, Interval.enclosing(enclosed).low()));
    }
  }

  private void decideConstant(NonlinearProgram program) {
    ProvedPoint only = new ExactValues(program, List.of()).solution(true);
    incumbent.offer(only);
    Contractor contractor = new Contractor(program);
    if (only != null) {
      incumbent.enclose(only.objective().low());
    } else if (contractor.contract(program.box(), incumbent.cutoff())) {
      incumbent.leaveOpen(contractor.range(program.objective()).low());
    }
  }

  private boolean solvesUnivariate(NonlinearProgram program) {
    Univariate univariate = Univariate.of(program, engine.limits());
    return univariate != null && univariate.minimize(incumbent);
  }

  /** Solves the closure exactly. That settles the programme, unless its point is on an open end. */
  private boolean solvesQuadratic(NonlinearProgram program, Convexity convexity) {
    ExactQuadratic.Outcome outcome = solveClosure(program, convexity);
    if (outcome instanceof ExactQuadratic.Unbounded ray) {
      ProvedPoint start = solutionAt(program, ray.point());
      if (start != null) {
        incumbent.markUnbounded(start);
      }
      return start != null;
    }
    if (!(outcome instanceof ExactQuadratic.Bounded found)) {
      return outcome == ExactQuadratic.Plain.INFEASIBLE;
    }
    ProvedPoint solution = solutionAt(program, found.point());
    if (solution != null) {
      incumbent.offer(
          new ProvedPoint(solution.outputs(), Witness.Value.exactly(found.objective()), true));
    }
    double bound = Interval.enclosing(found.bound()).low();
    report(bound);
    if (solution == null && !incumbent.excludes(bound)) {
      return false;
    }
    incumbent.finish(found.bound());
    return true;
  }

  ExactQuadratic.Outcome solveClosure(NonlinearProgram program, Convexity convexity) {
    Quadratic objective = convexity.quadratic(program.objective());
    Limits limits = engine.limits();
    return ExactQuadratic.solve(
        program,
        objective,
        List.of(
            () ->
                new InteriorPoint(program, true, limits)
                    .minimize(program.box(), new double[program.size()], QUADRATIC_TOLERANCE),
            () -> ActiveSetProposal.of(program, objective, limits)),
        engine);
  }

  /** For a point that is known to satisfy the closed rows. */
  private static @Nullable ProvedPoint solutionAt(NonlinearProgram program, List<Rational> point) {
    long products = (long) program.nodes().size() - program.size() - program.rows().size();
    List<Witness.Value> values =
        point.stream()
            .map(
                x ->
                    Powers.bits(x) > Long.SIZE
                            && Powers.bits(x) * products > MAX_EXACT_BITS
                            && Interval.enclosing(x).isFinite()
                        ? Witness.Value.within(Interval.enclosing(x))
                        : Witness.Value.exactly(x))
            .toList();
    return new ExactValues(program, values)
        .solution(row -> !row.openBelow() && !row.openAbove(), true);
  }
}
