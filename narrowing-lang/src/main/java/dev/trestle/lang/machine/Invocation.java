package dev.trestle.lang.machine;

import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arguments of one call of a {@link Primitive}, with ways to read them. */
public final class Invocation {
  /** Thrown where reading an argument fails, since the readers cannot return null. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure() {
      super(null, null, false, false);
    }
  }

  private final Machine machine;
  private final PrimitiveCall.Site site;
  private final TermNode[] arguments;
  private final Want want;

  Invocation(Machine machine, PrimitiveCall.Site site, TermNode[] arguments, Want want) {
    this.machine = machine;
    this.site = site;
    this.arguments = arguments;
    this.want = want;
  }

  public Machine machine() {
    return machine;
  }

  public Mediator mediator() {
    return machine.mediator();
  }

  public Want want() {
    return want;
  }

  /** What stands for {@code Num} in the primitive's signature here. */
  public Sort sort() {
    return site.sort();
  }

  /** What stands for the first variable of its signature here, if that is known. */
  public @Nullable Type type() {
    return site.type();
  }

  /** The argument as it was passed, which may still be a reference. */
  public TermNode raw(int position) {
    return arguments[position];
  }

  public TermNode argument(int position) {
    return TermNode.resolve(arguments[position]);
  }

  /** Announces a change to the stores or a look at the world. */
  public void effect() {
    require(machine.beginEffect());
  }

  /** Makes the call fail unless the condition holds. */
  public void require(boolean condition) {
    if (!condition) {
      throw new Failure();
    }
  }

  public <T> T require(@Nullable T value) {
    if (value == null) {
      throw new Failure();
    }
    return value;
  }

  public Refusal refusal(String problem) {
    return new Refusal("`" + site.name() + "` " + problem);
  }

  public TermNode number(int position, Sort sort) {
    return require(machine.number(arguments[position], sort));
  }

  /** The elements of a list in normal form. */
  public List<TermNode> elements(TermNode list) {
    List<TermNode> elements = new ArrayList<>();
    if (Lists.spine(list, elements) instanceof Variable) {
      throw refusal("needs a list of known length");
    }
    return elements;
  }

  public List<TermNode> numbers(TermNode list, Sort sort) {
    List<TermNode> elements = elements(list);
    elements.replaceAll(element -> require(machine.number(element, sort)));
    return elements;
  }

  /** A number or a character that must be known by now. */
  public TermNode known(TermNode term) {
    TermNode value =
        TermNode.resolve(term) instanceof Foreign open
            ? mediator().simplify(open)
            : TermNode.resolve(term);
    if (!(value instanceof Numeral) && !(value instanceof Letter)) {
      throw refusal("needs a known value here, not an unknown one");
    }
    return value;
  }

  public Rational knownNumber(int position) {
    return ((Numeral) known(arguments[position])).value();
  }

  public String text(int position) {
    return text(arguments[position]);
  }

  public String text(TermNode list) {
    StringBuilder text = new StringBuilder();
    elements(list).forEach(letter -> text.appendCodePoint(((Letter) known(letter)).codePoint()));
    return text.toString();
  }

  /** A Boolean argument as a formula or a constant. */
  public TermNode formula(int position) {
    if (!(argument(position) instanceof Variable variable)) {
      return machine.peek(argument(position));
    }
    effect();
    return require(mediator().quantifyBoolean(variable));
  }

  /** The result of a primitive that is a constraint. */
  public @Nullable TermNode conclude(TermNode formula) {
    return Compare.conclude(machine, formula, want);
  }
}
