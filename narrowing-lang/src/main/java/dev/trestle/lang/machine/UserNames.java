package dev.trestle.lang.machine;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedList;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.types.Type;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Unknown;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the source calls each unknown: a variable, or a position in one, as in {@code Open[2]}. */
public final class UserNames {
  /** How many variables of each kind are kept, and how many terms one survey looks at. */
  private static final int MAX_KEPT = 50_000;

  private static final int MAX_DEPTH = 4;
  private static final long MAX_STEPS = 20_000_000;

  private record Named(String name, TermNode term) {}

  private final List<Variable> goalVariables;
  private final TrailedList<Named> structures;
  private final TrailedList<Variable> numbers;
  private long steps;

  UserNames(Trail trail, List<Variable> goalVariables) {
    this.goalVariables = goalVariables;
    structures = new TrailedList<>(trail);
    numbers = new TrailedList<>(trail);
  }

  /** Takes note of a rule's variable that stands for a list or a tuple. */
  public void addStructure(String name, TermNode term) {
    if (structures.size() < MAX_KEPT) {
      structures.add(new Named(name, term));
    }
  }

  /** Takes note of a variable that is about to become an unknown. */
  void addNumber(Variable variable) {
    if (variable.name() != null && !variable.name().equals("_") && numbers.size() < MAX_KEPT) {
      numbers.add(variable);
    }
  }

  /** Whether all surveys so far have looked at as many terms as a report may. */
  public boolean isExhausted() {
    return steps >= MAX_STEPS;
  }

  /** The goal's own names come first. One that several calls have used gets a number. */
  public Map<Unknown, String> survey() {
    List<Named> roots = new ArrayList<>();
    goalVariables.stream()
        .sorted(Comparator.comparing(variable -> TermNode.resolve(variable) instanceof Compound))
        .forEach(variable -> roots.add(new Named(String.valueOf(variable.name()), variable)));
    structures.forEach(roots::add);
    numbers.forEach(variable -> roots.add(new Named(String.valueOf(variable.name()), variable)));
    Map<Unknown, String> names = new LinkedHashMap<>();
    Map<String, Integer> uses = new HashMap<>();
    long limit = steps + 4L * MAX_KEPT;
    for (Named root : roots) {
      int use = uses.getOrDefault(root.name, 0) + 1;
      int before = names.size();
      if (!root.name.equals("_")) {
        walk(root.term, use == 1 ? root.name : root.name + "#" + use, MAX_DEPTH, limit, names);
      }
      if (names.size() > before) {
        uses.put(root.name, use);
      }
    }
    return names;
  }

  /** For the integer unknowns that are variables of the source, the use that made them ints. */
  public Map<Unknown, Place> madeIntAt() {
    Map<Unknown, Place> places = new HashMap<>();
    for (Variable variable :
        Stream.concat(goalVariables.stream(), numbers.snapshot().stream()).toList()) {
      Place place = variable.declaredType() instanceof Type.Var type ? type.madeIntAt() : null;
      if (place != null && TermNode.resolve(variable) instanceof Unknown unknown) {
        places.putIfAbsent(unknown, place);
      }
    }
    return places;
  }

  private void walk(TermNode term, String path, int depth, long limit, Map<Unknown, String> names) {
    TermNode value = TermNode.resolve(term);
    if (++steps > limit) {
      return;
    }
    if (value instanceof Unknown unknown) {
      names.putIfAbsent(unknown, path);
    } else if (value instanceof Flag flag) {
      names.putIfAbsent(flag.bit(), path);
    } else if (value instanceof Compound compound && depth > 0) {
      List<TermNode> parts = new ArrayList<>();
      if (compound.symbol() == Lists.CONS) {
        Lists.spine(compound, parts);
      } else {
        IntStream.range(0, compound.arity()).forEach(i -> parts.add(compound.argument(i)));
      }
      for (int i = 0; i < parts.size() && steps <= limit; i++) {
        walk(parts.get(i), path + "[" + (i + 1) + "]", depth - 1, limit, names);
      }
    }
  }
}
