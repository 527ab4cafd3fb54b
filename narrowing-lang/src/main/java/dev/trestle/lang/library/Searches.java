package dev.trestle.lang.library;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.fd.search.Option;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Reference;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Verdict;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.verdict.Verdicts;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import dev.trestle.search.GoalSearch;
import dev.trestle.search.exact.Labeler;
import dev.trestle.search.task.Optimum;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The primitives that hand over to a solver's search. */
final class Searches {
  static final String BEST_SO_FAR = "the search was stopped, and this is the best so far";

  private Searches() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "labeling" -> new Primitive("nn", Searches::labeling);
      case "locate" -> new Primitive("n", Locating::locate);
      case "minimize" -> new Primitive("h", call -> new Optimization(call, false).attain());
      case "maximize" -> new Primitive("h", call -> new Optimization(call, true).attain());
      case "infimum" -> new Primitive("h", call -> new Optimization(call, false).bound());
      case "supremum" -> new Primitive("h", call -> new Optimization(call, true).bound());
      case "incumbent'" ->
          new Primitive(
              "h",
              call -> {
                call.require(Verdicts.of(call.machine()) != Verdict.REFUTED);
                if (!(call.mediator().simplify(call.argument(0)) instanceof Numeral best)) {
                  throw new Refusal("the goal of a branch and bound must fix its argument");
                }
                call.mediator().engine().statistics().reportBest(best.value());
                return best;
              });
      default -> null;
    };
  }

  /** The name in the source of the variable behind a term, if it has one. */
  static String describe(TermNode term, String otherwise) {
    for (TermNode link = term; link instanceof Reference reference; link = reference.target()) {
      if (link instanceof Variable variable && variable.name() != null) {
        return "`" + variable.name() + "`";
      }
    }
    return otherwise;
  }

  private static @Nullable TermNode labeling(Invocation call) {
    call.effect();
    List<Option> options = new ArrayList<>();
    List<Compound> goals = new ArrayList<>();
    for (TermNode element : call.elements(call.raw(0))) {
      if (!(TermNode.resolve(element) instanceof Compound option)) {
        throw call.refusal("needs known options");
      }
      if (option.arity() > 0 || option.symbol().name().equals("each")) {
        goals.add(option);
      } else {
        options.add(Option.valueOf(option.symbol().name().toUpperCase(Locale.ROOT)));
      }
    }
    LabelingStrategy strategy = LabelingStrategy.of(options);
    if (goals.size() > 1 && goals.stream().anyMatch(goal -> goal.arity() > 0)) {
      throw new Refusal(
          "the labeling options "
              + goals.get(0).symbol()
              + " and "
              + goals.get(1).symbol()
              + " contradict each other");
    }
    List<TermNode> terms = call.elements(call.raw(1));
    boolean optimises = !goals.isEmpty() && goals.get(0).arity() > 0;
    if (optimises) {
      terms.add(goals.get(0).argument(0));
    }
    List<IntVariable> variables = bounded(call, terms, optimises);
    if (!optimises) {
      return call.machine()
          .suspend(
              machine ->
                  machine.context().delegate().label(machine, variables, strategy).run(machine));
    }
    List<TermNode> numbers =
        terms.stream().map(term -> call.require(call.machine().number(term, Sort.INT))).toList();
    return optimize(
            call.machine(),
            numbers,
            variables,
            strategy,
            goals.get(0).symbol().name().equals("toMaximize"))
        ? Compound.TRUE
        : null;
  }

  /**
   * Leaves the variables at a solution in which the last has its best value, and returns false if
   * there is none. At a limit it settles for the best so far, and overruns the limit.
   */
  private static boolean optimize(
      Machine machine,
      List<TermNode> numbers,
      List<IntVariable> all,
      LabelingStrategy strategy,
      boolean maximize) {
    Mediator mediator = machine.mediator();
    List<IntVariable> variables = all.subList(0, all.size() - 1);
    Function<SharedIncumbent, Explorer> explorer =
        shared ->
            new GoalSearch(mediator, shared)
                .labeling(numbers, all, strategy, () -> Verdicts.of(machine) == Verdict.REFUTED);
    SharedIncumbent incumbent =
        new SharedIncumbent(Aim.BEST, maximize, mediator.engine().statistics(), found -> {});
    Span range = all.get(variables.size()).span();
    try {
      machine.context().delegate().optimize(machine, () -> variables, incumbent, explorer);
      Score optimal = incumbent.score();
      if (optimal != null) {
        incumbent.raiseBound(optimal.value().low());
      }
    } catch (LimitReached limit) {
      if (incumbent.best() == null) {
        throw limit;
      }
      mediator.engine().limits().allowGrace();
      machine
          .context()
          .doubt(BEST_SO_FAR + gap(incumbent, maximize ? range.high().negate() : range.low()));
    }
    FoundSolution best = incumbent.best();
    if (best == null || !best.restore(all, mediator.engine())) {
      return false;
    }
    ReportedValues.record(machine);
    return true;
  }

  /** The bound is the better of the search's own and the least score that the domain allowed. */
  private static String gap(SharedIncumbent incumbent, Endpoint least) {
    if (least.isFinite()) {
      incumbent.raiseBound(least.toRational());
    }
    Rational bound = incumbent.bound();
    return bound == null
        ? ""
        : boundAndGap(
            (incumbent.maximizes() ? bound.ceiling().negate() : bound.ceiling()).toString(),
            Optimum.gap(requireNonNull(incumbent.score()).value().low(), bound.ceiling()));
  }

  /** What follows a doubt about an optimum. */
  static String boundAndGap(String bound, double gap) {
    return String.format(Locale.ROOT, "; the bound is %s, a gap of %.3g%%", bound, 100 * gap);
  }

  private static List<IntVariable> bounded(
      Invocation call, List<TermNode> terms, boolean endsWithObjective) {
    List<IntVariable> variables = new ArrayList<>();
    for (TermNode term : terms) {
      variables.add(
          call.require(
              call.mediator().integerFor(call.require(call.machine().number(term, Sort.INT)))));
    }

    call.require(Labeler.seekBounds(call.mediator(), variables));
    for (int i = 0; i < variables.size(); i++) {
      Span span = variables.get(i).span();
      boolean objective = endsWithObjective && i == variables.size() - 1;
      if (!span.isFinite() && !objective && call.machine().context().isRehearsal()) {
        // The constraint that bounds it is switched off. The prover will see to it at the end.
        variables.set(i, call.mediator().fd().constant(Rational.ZERO));
      } else if (!span.isFinite() && !objective) {
        throw new Refusal(
            "cannot label "
                + describe(terms.get(i), "element " + (i + 1) + " of the list")
                + ", which is unbounded: it has no "
                + (span.low().isFinite() ? "upper" : "lower")
                + " bound");
      }
    }
    return variables;
  }
}
