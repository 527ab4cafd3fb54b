package dev.trestle.lang;

import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.answer.Printer;
import dev.trestle.lang.compile.Tracer;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.FunctionDefinition;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.answer.Residuals;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The first calls of a run that had no value: no rule applied, or arithmetic was undefined. */
final class Mismatches implements Tracer {
  private static final int MAX_LISTED = 3;
  private static final int MAX_LENGTH = 120;

  private final Map<FunctionDefinition, Place> latestCalls = new HashMap<>();
  private final Map<Object, String> lines = new LinkedHashMap<>();
  private @Nullable Place latest;

  @Override
  public void called(FunctionDefinition function, Place place) {
    latestCalls.put(function, place);
    latest = place;
  }

  @Override
  public void unmatched(Machine machine, Object function, List<TermNode> arguments) {
    if (lines.size() == MAX_LISTED || lines.containsKey(function)) {
      return;
    }
    Printer printer = new Printer(new Residuals(machine.mediator(), List.of()), Map.of(), false);
    Place place =
        function instanceof Core.LocalFunction local ? local.place() : latestCalls.get(function);
    place = place == null || place.file().isLibrary() ? latest : place;
    String name =
        function instanceof Core.LocalFunction local
            ? local.name()
            : ((FunctionDefinition) function).name();
    String cause =
        function instanceof Core.LocalFunction local && local.isFirstMatch()
            ? "nothing here matches "
                + brief(arguments.stream().map(printer::value).collect(Collectors.joining(", ")))
            : "`" + name + "` has no rule for " + brief(printer.application(name, arguments));
    lines.put(function, (place == null ? "" : describe(place) + "\n    ") + cause);
  }

  @Override
  public void computed(Machine machine, @Nullable Place place, TermNode result) {
    if (lines.size() < MAX_LISTED
        && !lines.containsKey(Expr.class)
        && result instanceof Expr number
        && isUndefined(machine.mediator(), number)) {
      Place call = place != null ? place : latest;
      Printer printer = new Printer(new Residuals(machine.mediator(), List.of()), Map.of(), false);
      lines.put(
          Expr.class,
          (call == null ? "" : describe(call) + "\n    ")
              + brief(printer.value(number))
              + " is undefined");
    }
  }

  private static boolean isUndefined(Mediator mediator, Expr number) {
    return !Expr.isTotal(number)
        && Graphs.unknowns(mediator.simplify(number)).isEmpty()
        && !mediator.engine().tentatively(() -> mediator.post(Formulas.defined(number)));
  }

  private static String describe(Place place) {
    return place + ": " + brief(place.text().replaceAll("\\s+", " "));
  }

  private static String brief(String text) {
    return text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
  }

  @Override
  public String toString() {
    if (lines.isEmpty()) {
      return "No constraint is to blame: a condition is false, or an `if` has no `else`."
          + (latest == null ? "" : " The last call was:\n  " + describe(latest));
    }
    return "No constraint is to blame. "
        + (lines.size() == 1 ? "This call has" : "These calls have")
        + " no value:\n  "
        + String.join("\n  ", lines.values());
  }
}
