package dev.trestle.lang.types;

import dev.trestle.lang.source.Place;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Decides between int and real for a goal, or for a group of rules.
 *
 * <p>An expression whose type may be int, in a place that may want real, is put off until all has
 * been seen. Such uses are the edges of a graph of type variables. They are settled in four steps:
 *
 * <ol>
 *   <li>What is forced: whatever is used as an int is one, and whatever takes a real is one.
 *   <li>A variable that is defined by integers alone is an int.
 *   <li>What is connected to a real is real.
 *   <li>What is left and is connected to an int is int. The rest stays polymorphic.
 * </ol>
 *
 * Each step depends only on the graph, so the order of the conditions is of no account. The last
 * two are taken for one part after another: a rule's bindings, all its conditions, and its result.
 * So an integer that the conditions choose stays one, and is converted where the result needs it.
 */
final class NumericTypes {
  private record Use(Type found, Type wanted, Place place, int part) {
    Use(Type found, Type wanted, Place place) {
      this(found, wanted, place, 0);
    }
  }

  /** A condition {@code V == E}, where V belongs to the rule alone. */
  private record Equated(Type variable, Type value, Place place) {}

  private final List<Use> open = new ArrayList<>();
  private final List<Equated> equated = new ArrayList<>();
  private final List<Core.Local> bound = new ArrayList<>();
  private final List<Type> parameters = new ArrayList<>();
  private final List<Type> fresh = new ArrayList<>();
  private int part;

  final Suspicions suspicions = new Suspicions();

  /** Starts the next part: the bindings of a rule, its conditions, or its result. */
  void nextPart() {
    part++;
  }

  /** Requires that a value of one type can be used as another. Says whether they might differ. */
  boolean use(Type found, Type wanted, Place place) {
    Use use = new Use(found, wanted, place, part);
    if (settleIfForced(use)) {
      return isConversion(use);
    }
    open.add(use);
    return true;
  }

  /** Takes note of the variables that nothing binds, in a rule at any depth. */
  void addFresh(List<Core.Local> variables) {
    variables.forEach(variable -> fresh.add(variable.type));
  }

  /** Takes note of the parameters and definitions of a goal or of a rule of this type. */
  void addRule(Core.Rule rule, Type type) {
    for (Type rest = type; rest.is(DataType.FUNCTION); rest = rest.argument(1)) {
      parameters.add(rest.argument(0));
    }
    rule.bindings().forEach(binding -> bound.addAll(binding.pattern().freeVariables()));
    Set<Core.Local> own = Set.copyOf(rule.fresh());
    rule.conditions().forEach(condition -> addCondition(condition, own));
  }

  /** Takes note of something that must hold, in a rule with these fresh variables. */
  void addCondition(Core condition, Set<Core.Local> own) {
    if (!(condition instanceof Core.Global call
        && call.entity() instanceof FunctionDefinition function
        && function.isLibrary()
        && function.name().equals("==")
        && call.arguments().size() == 2)) {
      return;
    }
    for (int side = 0; side < 2; side++) {
      if (call.arguments().get(side) instanceof Core.Coerced left
          && left.value() instanceof Core.Local variable
          && own.contains(variable)
          && call.arguments().get(1 - side) instanceof Core.Coerced right) {
        equated.add(new Equated(variable.type, right.from(), variable.place()));
      }
    }
  }

  void settle() {
    do {
      settleForced();
    } while (!open.isEmpty() && settleDefinitions());
    Map<Integer, List<Use>> parts = new TreeMap<>();
    open.forEach(use -> parts.computeIfAbsent(use.part, unused -> new ArrayList<>()).add(use));
    for (List<Use> uses : parts.values()) {
      open.clear();
      open.addAll(uses);
      settlePart();
    }
  }

  private void settleForced() {
    // Alternating directions lets a fact travel along a chain either way in one pass.
    while (open.removeIf(NumericTypes::settleIfForced)) {
      Collections.reverse(open);
    }
  }

  private void settlePart() {
    settleForced();
    settleReals();
    // No variable is next to a real any more, so each component can have one type.
    for (Use use : open) {
      if (!use.wanted.is(DataType.REAL)) {
        TypeEquations.require(use.found, use.wanted, use.place);
      }
    }
    for (Use use : open) {
      if (use.found instanceof Type.Var value
          && value.madeIntAt == null
          && value.is(DataType.INT)) {
        value.madeIntAt = use.place;
      }
    }
    open.clear();
  }

  private static boolean isConversion(Use use) {
    return use.found.is(DataType.INT) && use.wanted.is(DataType.REAL);
  }

  private static boolean mayBe(Type type, DataType head) {
    return type.resolve() instanceof Type.Var variable ? variable.rigidName == null : type.is(head);
  }

  private static boolean settleIfForced(Use use) {
    if (isConversion(use)) {
      return true;
    }
    Type found = use.found.resolve();
    Type wanted = use.wanted.resolve();
    if (found != wanted && mayBe(found, DataType.INT) && mayBe(wanted, DataType.REAL)) {
      return false;
    }
    TypeEquations.require(use.found, wanted, use.place);
    return true;
  }

  /** Makes ints of the variables that integers alone define. Returns whether there were any. */
  private boolean settleDefinitions() {
    Set<Type.Var> receivers = receivers();
    Set<Type.Var> unknowns = variablesOf(parameters);
    unknowns.addAll(variablesOf(fresh));
    for (Core.Local local : bound) {
      if (local.type.resolve() instanceof Type.Applied) {
        // Elements that no value is given for may be unknowns, as those of `freshList` are.
        Scheme.of(local.type).variables().stream()
            .filter(element -> !receivers.contains(element))
            .forEach(unknowns::add);
      }
    }
    Map<Type.Var, List<Type.Var>> onward = edges(false);
    Set<Type.Var> whole = reach(nextTo(DataType.INT), onward);
    whole.removeAll(reach(unknowns, onward));
    List<Use> decided = new ArrayList<>();
    for (Core.Local local : bound) {
      Scheme.of(local.type).variables().stream()
          .filter(whole::contains)
          .forEach(variable -> decided.add(new Use(variable, Type.INT, local.place())));
    }
    for (Equated equation : equated) {
      if (equation.variable.resolve() instanceof Type.Var
          && (equation.value.resolve() instanceof Type.Var value
              ? whole.contains(value)
              : equation.value.is(DataType.INT))) {
        decided.add(new Use(equation.variable, Type.INT, equation.place));
      }
    }
    decided.forEach(NumericTypes::settleIfForced);
    return !decided.isEmpty();
  }

  /**
   * Makes reals of what is connected to one. A parameter that is connected to an int as well is
   * left to the caller, since a list of ints or a function on them would not convert.
   */
  private void settleReals() {
    Map<Type.Var, List<Type.Var>> neighbours = edges(true);
    Set<Type.Var> reals = reach(nextTo(DataType.REAL), neighbours);
    Set<Type.Var> undecided = new HashSet<>();
    for (Use use : open) {
      for (Type end : List.of(use.found, use.wanted)) {
        if (end.resolve() instanceof Type.Var variable
            && variable.bound == Type.Bound.PREFERABLY_REAL) {
          undecided.add(variable);
        }
      }
    }
    reals.addAll(reach(undecided, neighbours));
    undecided.addAll(nextTo(DataType.INT));
    Set<Type.Var> either = reach(undecided, neighbours);
    either.retainAll(variablesOf(parameters));
    either.removeAll(receivers());
    for (Type.Var variable : reals) {
      if (either.contains(variable)) {
        variable.bound = Type.Bound.PREFERABLY_REAL;
      } else {
        variable.link = Type.REAL;
      }
    }
  }

  /** The variables of the places where some value is used. */
  private Set<Type.Var> receivers() {
    Set<Type.Var> receivers = new HashSet<>();
    for (Use use : open) {
      if (use.wanted.resolve() instanceof Type.Var variable) {
        receivers.add(variable);
      }
    }
    return receivers;
  }

  /** The variables that share a use with this type. */
  private Set<Type.Var> nextTo(DataType head) {
    Set<Type.Var> variables = new HashSet<>();
    for (Use use : open) {
      if ((use.found.is(head) || use.wanted.is(head))
          && (use.found.is(head) ? use.wanted : use.found).resolve() instanceof Type.Var other) {
        variables.add(other);
      }
    }
    return variables;
  }

  /** The edges from the type of each value to that of its place, and perhaps back. */
  private Map<Type.Var, List<Type.Var>> edges(boolean bothWays) {
    Map<Type.Var, List<Type.Var>> edges = new HashMap<>();
    for (Use use : open) {
      if (use.found.resolve() instanceof Type.Var from
          && use.wanted.resolve() instanceof Type.Var to) {
        edges.computeIfAbsent(from, unused -> new ArrayList<>()).add(to);
        if (bothWays) {
          edges.computeIfAbsent(to, unused -> new ArrayList<>()).add(from);
        }
      }
    }
    return edges;
  }

  private static Set<Type.Var> reach(Set<Type.Var> start, Map<Type.Var, List<Type.Var>> edges) {
    Set<Type.Var> reached = new HashSet<>(start);
    for (Deque<Type.Var> work = new ArrayDeque<>(start); !work.isEmpty(); ) {
      for (Type.Var next : edges.getOrDefault(work.pop(), List.of())) {
        if (reached.add(next)) {
          work.push(next);
        }
      }
    }
    return reached;
  }

  private static Set<Type.Var> variablesOf(Collection<Type> types) {
    Set<Type.Var> variables = new HashSet<>();
    for (Type type : types) {
      if (type.resolve() instanceof Type.Var variable) {
        variables.add(variable);
      } else {
        variables.addAll(Scheme.of(type).variables());
      }
    }
    return variables;
  }
}
