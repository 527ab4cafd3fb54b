package dev.trestle.formats.flatzinc;

import dev.trestle.Branching;
import dev.trestle.IntVar;
import dev.trestle.mediator.access.Annotations;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the annotations of the solve item into phases of search. */
final class SearchAnnotations {
  private static final Map<String, Branching> SELECTIONS =
      Map.of(
          "input_order",
          Branching.LEFTMOST,
          "first_fail",
          Branching.FIRST_FAIL,
          "anti_first_fail",
          Branching.MOST_VALUES,
          "smallest",
          Branching.LEAST_MINIMUM,
          "largest",
          Branching.GREATEST_MAXIMUM,
          "occurrence",
          Branching.GREATEST_DEGREE,
          "most_constrained",
          Branching.MOST_CONSTRAINED,
          "max_regret",
          Branching.GREATEST_REGRET,
          "dom_w_deg",
          Branching.WEIGHTED_DEGREE);

  /** Some variables, and how to branch on them. */
  record Phase(List<IntVar> variables, List<Branching> options) {}

  final List<Phase> phases = new ArrayList<>();
  private final Consumer<String> ignored;
  private final WarmStart start;
  private @Nullable LongUnaryOperator restarts;

  /** The consumer is told the name of each annotation that has no effect. */
  SearchAnnotations(WarmStart start, Consumer<String> ignored) {
    this.start = start;
    this.ignored = ignored;
  }

  void read(Value annotation) {
    if (!(annotation instanceof Value.Call call)) {
      return;
    }
    List<Value> arguments = call.arguments();
    if ((call.name().equals("seq_search") || call.name().equals("warm_start_array"))
        && arguments.size() == 1
        && arguments.get(0) instanceof Value.Array parts) {
      parts.elements().forEach(this::read);
    } else if (call.name().matches("(int|bool)_search")
        && arguments.size() >= 3
        && arguments.get(0) instanceof Value.Array array) {
      List<Branching> options = new ArrayList<>(split(nameOf(arguments.get(2))));
      Branching selection = SELECTIONS.get(nameOf(arguments.get(1)));
      if (selection == null) {
        ignored.accept(nameOf(arguments.get(1)));
      }
      options.add(selection == null ? Branching.WEIGHTED_DEGREE : selection);
      phases.add(new Phase(variables(array.elements()), options));
    } else if (!readWarmStart(call) && !readRestarts(call)) {
      ignored.accept(call.name());
    }
  }

  /** What was said besides the phases. */
  Annotations annotations() {
    return new Annotations(true, start.integers, restarts);
  }

  private boolean readWarmStart(Value.Call call) {
    if (!(call.name().equals("warm_start")
        && call.arguments().size() == 2
        && call.arguments().get(0) instanceof Value.Array variables
        && call.arguments().get(1) instanceof Value.Array values
        && variables.elements().size() == values.elements().size())) {
      return false;
    }
    boolean fits = true;
    for (int k = 0; k < values.elements().size(); k++) {
      fits &= start.add(variables.elements().get(k), values.elements().get(k));
    }
    return fits;
  }

  private boolean readRestarts(Value.Call call) {
    List<Value> arguments = call.arguments();
    double scale = arguments.isEmpty() ? 0 : number(arguments.get(arguments.size() - 1));
    double base = arguments.size() == 2 ? number(arguments.get(0)) : 1;
    IntToDoubleFunction growth =
        switch (call.name() + "/" + arguments.size()) {
          case "restart_constant/1" -> run -> 1;
          case "restart_linear/1" -> run -> run;
          case "restart_luby/1" -> run -> (double) Annotations.luby(run);
          case "restart_geometric/2" -> run -> Math.pow(base, run - 1);
          default -> null;
        };
    if (growth == null || scale < 1 || base < 1) {
      return call.name().equals("restart_none");
    }
    restarts = run -> (long) (scale * growth.applyAsDouble((int) Math.min(run, Integer.MAX_VALUE)));
    return true;
  }

  /** Zero unless it is a known number. */
  private static double number(Value value) {
    if (value instanceof Value.Decimal decimal) {
      return decimal.value().doubleValue();
    }
    Long known = value instanceof Value.Whole whole ? whole.known() : null;
    return known == null ? 0 : (double) known;
  }

  static List<IntVar> variables(List<Value> values) {
    List<IntVar> variables = new ArrayList<>();
    for (Value value : values) {
      if (value instanceof Value.Whole whole && whole.expression() instanceof IntVar variable) {
        variables.add(variable);
      }
    }
    return variables;
  }

  private static String nameOf(Value value) {
    return value instanceof Value.Call call ? call.name() : "argument";
  }

  private List<Branching> split(String name) {
    return switch (name) {
      case "indomain_min" -> List.of();
      case "indomain" -> List.of(Branching.ENUMERATE);
      case "indomain_max" -> List.of(Branching.DOWN);
      case "indomain_median" -> List.of(Branching.MEDIAN);
      case "indomain_middle" -> List.of(Branching.MIDDLE);
      case "indomain_random" -> List.of(Branching.RANDOM);
      case "indomain_split" -> List.of(Branching.BISECT);
      case "indomain_reverse_split" -> List.of(Branching.BISECT, Branching.DOWN);
      case "indomain_interval" -> List.of(Branching.INTERVAL);
      case "outdomain_min" -> List.of(Branching.AVOID);
      case "outdomain_max" -> List.of(Branching.AVOID, Branching.DOWN);
      default -> {
        ignored.accept(name);
        yield List.of();
      }
    };
  }
}
