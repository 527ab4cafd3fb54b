package dev.trestle.lang.library;

import dev.trestle.lang.answer.Printer;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.UserNames;
import dev.trestle.mediator.answer.Residuals;
import dev.trestle.search.report.Recording;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Gives a report the values of the user's variables at an optimum, which an action never shows. */
final class ReportedValues {
  private static final int MAX_SHOWN = 1000;

  private ReportedValues() {}

  /** Does nothing unless the run is recorded. The stores must be at the optimum. */
  static void record(Machine machine) {
    UserNames names = machine.context().names();
    if (machine.mediator().engine().statistics().observer() instanceof Recording recording
        && !names.isExhausted()) {
      Printer printer = new Printer(new Residuals(machine.mediator(), List.of()), Map.of(), false);
      List<String> lines =
          names.survey().entrySet().stream()
              .map(named -> Map.entry(named.getValue(), printer.value(named.getKey())))
              .filter(named -> !named.getValue().contains("_"))
              .limit(MAX_SHOWN + 1)
              .map(named -> named.getKey() + " = " + named.getValue())
              .toList();
      recording.optimum(
          lines.size() > MAX_SHOWN
              ? Stream.concat(lines.stream().limit(MAX_SHOWN), Stream.of("...")).toList()
              : lines);
    }
  }
}
