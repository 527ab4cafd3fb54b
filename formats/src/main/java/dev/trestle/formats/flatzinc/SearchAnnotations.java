package dev.trestle.formats.flatzinc;

import dev.trestle.Branching;
import dev.trestle.IntVar;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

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

  /** The consumer is told the name of each annotation that has no effect. */
  SearchAnnotations(Consumer<String> ignored) {
    this.ignored = ignored;
  }

  void read(Value annotation) {
    if (!(annotation instanceof Value.Call call)) {
      return;
    }
    List<Value> arguments = call.arguments();
    if (call.name().equals("seq_search")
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
    } else {
      ignored.accept(call.name());
    }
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
