package dev.trestle.lang.machine;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.HerbrandStore;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.model.expr.Formula;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A branch node of a definitional tree: evaluates a slot and goes by its root. If that is unknown,
 * it narrows, trying the cases in order. A condition is a switch with the one case {@code true}.
 */
public final class Switch extends Code {
  /**
   * One case.
   *
   * @param key a {@link Symbol}, a {@link Numeral} or a {@link Letter}
   * @param firstField the slot of the first argument, which the others follow
   */
  public record Case(Object key, int firstField, Code body) {}

  static final class Arm {
    final Object key;
    final int firstField;
    final int fields;
    final Code body;

    Arm(Case source) {
      key = source.key;
      firstField = source.firstField;
      body = source.body;
      int used = key instanceof Symbol symbol ? symbol.arity() : 0;
      while (used > 0 && !body.reads(firstField + used - 1)) {
        used--;
      }
      fields = used;
    }
  }

  final int slot;

  /** The body for true, if this tests a Boolean whose being false would be of no use. */
  final @Nullable Code afterCondition;

  final List<Arm> arms = new ArrayList<>();
  private final Map<Object, Arm> byKey = new HashMap<>();
  private final @Nullable Arm[] byTag;
  final Code otherwise;
  private final Map<Want, Want> wants = new EnumMap<>(Want.class);

  public Switch(int slot, List<Case> cases, Code otherwise) {
    this.slot = slot;
    this.otherwise = otherwise;
    byTag = new Arm[cases.get(0).key instanceof Symbol symbol ? symbol.family().size() : 0];
    for (Case source : cases) {
      Arm arm = new Arm(source);
      arms.add(arm);
      byKey.put(arm.key, arm);
      if (byTag.length > 0) {
        byTag[((Symbol) arm.key).tag()] = arm;
      }
      BitSet needed = (BitSet) arm.body.live.clone();
      needed.clear(arm.firstField, arm.firstField + arm.fields);
      live.or(needed);
    }
    live.or(otherwise.live);
    live.set(slot);
    boolean onBoolean =
        cases.get(0).key == Compound.TRUE.symbol() || cases.get(0).key == Compound.FALSE.symbol();
    for (Want want : Want.values()) {
      boolean noFalse = onBoolean && isHopeless(bodyFor(Compound.FALSE), want);
      wants.put(
          want,
          noFalse
              ? Want.TRUE
              : onBoolean && isHopeless(bodyFor(Compound.TRUE), want) ? Want.FALSE : Want.ANY);
    }
    afterCondition = wanted(Want.TRUE) == Want.TRUE ? bodyFor(Compound.TRUE) : null;
  }

  public static Switch onBoolean(int slot, Code ifTrue, Code ifFalse) {
    return new Switch(
        slot,
        List.of(
            new Case(Compound.TRUE.symbol(), 0, ifTrue),
            new Case(Compound.FALSE.symbol(), 0, ifFalse)),
        Fail.INSTANCE);
  }

  /**
   * Where the code leads if the slot holds a truth value that is then dropped, or else the code.
   */
  public static Code skip(Code code, int slot, Compound truth) {
    Code body = code instanceof Switch test && test.slot == slot ? test.bodyFor(truth) : code;
    return body.reads(slot) ? code : body;
  }

  private Code bodyFor(Compound constant) {
    Arm arm = byKey.get(constant.symbol());
    return arm == null ? otherwise : arm.body;
  }

  private static boolean isHopeless(Code body, Want want) {
    TermNode constant = body instanceof Return exit ? exit.result.constant() : null;
    return body.fails() || (constant != null && want.rejects(constant));
  }

  /** What is wanted of the slot, given what is wanted of the whole call. */
  Want wanted(Want ofCall) {
    return requireNonNull(wants.get(ofCall));
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    TermNode value = TermNode.resolve(slots[slot]);
    if (value instanceof Thunk thunk) {
      value = machine.enter(thunk, wanted(want));
      if (value == null) {
        return resumeHere(machine, slots, -1, want);
      }
    }
    Code selected = select(value, slots);
    return selected != null ? selected : narrow(machine, value, slots, want);
  }

  /**
   * The body for an evaluated term, with its fields in their slots. Null if the term is unknown.
   */
  @Nullable Code select(TermNode value, TermNode[] slots) {
    if (value instanceof Compound compound) {
      Arm arm = byTag.length > 0 ? byTag[compound.symbol().tag()] : byKey.get(compound.symbol());
      if (arm == null) {
        return otherwise;
      }
      for (int i = 0; i < arm.fields; i++) {
        slots[arm.firstField + i] = compound.argument(i);
      }
      return arm.body;
    }
    if (!(value instanceof Numeral) && !(value instanceof Letter)) {
      return null;
    }
    Arm arm = byKey.get(value);
    return arm == null ? otherwise : arm.body;
  }

  private @Nullable Code narrow(Machine machine, TermNode value, TermNode[] slots, Want want) {
    boolean posts = value instanceof Formula && wanted(want) != Want.ANY;
    TermNode known =
        posts || !(value instanceof Foreign)
            ? machine.peek(value)
            : machine.mediator().simplify(value);
    Code selected = select(known, slots);
    if (selected != null) {
      return selected;
    }
    List<Object> keys = new ArrayList<>();
    for (Arm arm : arms) {
      if (!isHopeless(arm.body, want)) {
        keys.add(arm.key);
      }
    }
    if (!otherwise.fails()) {
      addOtherKeys(keys);
    }
    if (keys.size() > 1) {
      machine.suspend(alternative(value, keys, 0, slots, want));
      return null;
    }
    return keys.isEmpty() ? null : instantiate(machine, value, keys.get(0), slots);
  }

  /** The constructors that no case names, or for literals this switch, meaning "none of them". */
  private void addOtherKeys(List<Object> keys) {
    if (byTag.length == 0) {
      keys.add(this);
    } else {
      ((Symbol) arms.get(0).key)
          .family().stream().filter(symbol -> !byKey.containsKey(symbol)).forEach(keys::add);
    }
  }

  private Action alternative(
      TermNode unknown, List<Object> keys, int position, TermNode[] slots, Want want) {
    return machine -> {
      boolean isLast = position == keys.size() - 1;
      if (!isLast) {
        machine.pushChoice(alternative(unknown, keys, position + 1, slots, want));
      }
      TermNode[] own = isLast ? slots : slots.clone();
      Code body = instantiate(machine, unknown, keys.get(position), own);
      return body == null ? null : Interpreter.run(machine, body, own, want);
    };
  }

  private @Nullable Code instantiate(
      Machine machine, TermNode unknown, Object key, TermNode[] slots) {
    if (!machine.beginEffect()) {
      return null;
    }
    HerbrandStore store = machine.mediator().herbrand();
    if (key == this) {
      return arms.stream()
              .allMatch(
                  arm -> store.differ(List.of(new Pair(unknown, pattern(machine, arm.key))), null))
          ? otherwise
          : null;
    }
    TermNode pattern = pattern(machine, key);
    boolean consistent;
    if (unknown instanceof Formula formula) {
      consistent = machine.mediator().decide(formula, pattern == Compound.TRUE);
    } else {
      consistent =
          unknown instanceof Variable variable
              ? store.bind(variable, pattern)
              : store.unify(unknown, pattern);
    }
    return consistent ? select(pattern, slots) : null;
  }

  private static TermNode pattern(Machine machine, Object key) {
    return key instanceof Symbol symbol ? Compound.skeleton(symbol, machine.trail) : (TermNode) key;
  }
}
