package dev.trestle.lang.compile;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.types.Core;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Tells whether two rules give the same result wherever both apply, which allows a dynamic cut. */
final class Overlaps {
  /** Past this many rules, only a result that all of them share is recognised. */
  private static final int MAX_COMPARED = 64;

  private final List<Core.Rule> rules;
  private final Frames frame;
  private final boolean allConstant;
  private final Map<Core.Local, Core> unifier = new HashMap<>();

  Overlaps(List<Core.Rule> rules, Frames frame) {
    this.rules = rules;
    this.frame = frame;
    this.allConstant =
        rules.stream().allMatch(rule -> same(rules.get(0).result(), rule.result()))
            && rules.get(0).result().freeVariables().isEmpty();
  }

  boolean agreesWithAllFrom(int rule, int start) {
    return allConstant
        || (rules.size() <= MAX_COMPARED
            && rules.subList(start, rules.size()).stream()
                .allMatch(other -> agree(rules.get(rule), other)));
  }

  private boolean agree(Core.Rule a, Core.Rule b) {
    unifier.clear();
    return !pairwise(a.patterns(), b.patterns(), this::unify) || same(a.result(), b.result());
  }

  private static boolean pairwise(List<Core> a, List<Core> b, BiPredicate<Core, Core> test) {
    return a.size() == b.size()
        && IntStream.range(0, a.size()).allMatch(i -> test.test(a.get(i), b.get(i)));
  }

  private Core resolve(Core core) {
    Core current = frame.plain(core);
    while (current instanceof Core.Local local && unifier.containsKey(local)) {
      current = requireNonNull(unifier.get(local));
    }
    return current;
  }

  private boolean unify(Core left, Core right) {
    Core a = resolve(left);
    Core b = resolve(right);
    if (a instanceof Core.Local x && b instanceof Core.Local y && x == y) {
      return true;
    }
    if (a instanceof Core.Local || b instanceof Core.Local) {
      Core.Local variable = (Core.Local) (a instanceof Core.Local ? a : b);
      Core value = a instanceof Core.Local ? b : a;
      if (occurs(variable, value)) {
        return false;
      }
      unifier.put(variable, value);
      return true;
    }
    return sameRoot(a, b, this::unify);
  }

  private boolean occurs(Core.Local variable, Core pattern) {
    Core resolved = resolve(pattern);
    return resolved instanceof Core.Local other
        ? other == variable
        : Patterns.parts(resolved).stream().anyMatch(part -> occurs(variable, part));
  }

  private boolean sameRoot(Core a, Core b, BiPredicate<Core, Core> parts) {
    return Patterns.key(a, frame).equals(Patterns.key(b, frame))
        && pairwise(Patterns.parts(a), Patterns.parts(b), parts);
  }

  /** Errs on the side of "no". */
  private boolean same(Core left, Core right) {
    Core a = resolve(left);
    Core b = resolve(right);
    if (a instanceof Core.Local x) {
      return b instanceof Core.Local y && x == y;
    }
    if (isPattern(a) && isPattern(b)) {
      return sameRoot(a, b, this::same);
    }
    return a instanceof Core.Global f
        && b instanceof Core.Global g
        && frame.procedure(f) == frame.procedure(g)
        && pairwise(f.arguments(), g.arguments(), this::same);
  }

  private boolean isPattern(Core core) {
    return core instanceof Core.Literal
        || core instanceof Core.Listing
        || (core instanceof Core.Global global && frame.symbol(global) != null);
  }
}
