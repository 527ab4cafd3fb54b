package dev.trestle.lang.library;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.Powers;
import dev.trestle.lang.data.Numerals;
import dev.trestle.lang.machine.Context;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.types.Lists;
import dev.trestle.mediator.answer.Residuals;
import dev.trestle.model.expr.Expr;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The primitives on characters, and on numbers as text. */
final class Texts {
  private static final int MAX_DECIMALS = 100_000;

  private Texts() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "isDigit" -> test(c -> c >= '0' && c <= '9');
      case "isAlpha" -> test(Character::isLetter);
      case "isAlphaNum" -> test(Character::isLetterOrDigit);
      case "isUpper" -> test(Character::isUpperCase);
      case "isLower" -> test(Character::isLowerCase);
      case "isSpace" -> test(c -> Character.isWhitespace(c) || Character.isSpaceChar(c));
      case "toUpper" -> new Primitive("h", call -> new Letter(Character.toUpperCase(letter(call))));
      case "toLower" -> new Primitive("h", call -> new Letter(Character.toLowerCase(letter(call))));
      case "digitToInt" -> new Primitive("h", Texts::digit);
      case "readInt" -> new Primitive("n", call -> read(call, true));
      case "readReal" -> new Primitive("n", call -> read(call, false));
      case "spells'" ->
          new Primitive(
              "hn",
              call -> Compound.of(parse(call.text(1), call.argument(0) == Compound.TRUE) != null));
      case "showFixed" -> new Primitive("hh", Texts::fixed);
      case "trace'" -> new Primitive("n", Texts::trace);
      default -> null;
    };
  }

  private static Primitive test(IntPredicate kind) {
    return new Primitive("h", call -> Compound.of(kind.test(letter(call))));
  }

  private static int letter(Invocation call) {
    return ((Letter) call.known(call.raw(0))).codePoint();
  }

  private static TermNode digit(Invocation call) {
    int value = Character.digit(letter(call), 16);
    if (value < 0) {
      throw call.refusal(
          "needs a digit, but has " + Numerals.quote(Character.toString(letter(call))));
    }
    return Numeral.of(value);
  }

  private static @Nullable Rational parse(String text, boolean whole) {
    Rational value = Numerals.plain(text);
    return value == null || (whole && !value.isInteger()) ? null : value;
  }

  private static TermNode read(Invocation call, boolean whole) {
    Rational value = parse(call.text(0), whole);
    if (value == null) {
      throw call.refusal(
          "needs a " + (whole ? "whole " : "") + "number, but has " + Numerals.quote(call.text(0)));
    }
    return Numeral.of(value);
  }

  private static TermNode fixed(Invocation call) {
    long decimals = Endpoint.of(call.knownNumber(0)).saturated();
    if (decimals < 0 || decimals > MAX_DECIMALS) {
      throw call.refusal("needs from 0 to " + MAX_DECIMALS + " decimals");
    }
    TermNode number = call.mediator().simplify(call.argument(1));
    Interval near =
        number instanceof Expr
            ? new Residuals(call.mediator(), List.of()).tightEnclosure(number)
            : null;
    if (near == null) {
      return Lists.string(fixed(call.knownNumber(1), (int) decimals));
    }
    // A tilde marks digits that the enclosure does not settle.
    String low = fixed(Rounding.exactly(near.low()), (int) decimals);
    return Lists.string(
        low.equals(fixed(Rounding.exactly(near.high()), (int) decimals))
            ? low
            : "~" + fixed(Rational.of(near.middle()), (int) decimals));
  }

  private static String fixed(Rational value, int decimals) {
    return LongArithmetic.run(
        Powers.bits(value),
        Powers.bits(value),
        () ->
            new BigDecimal(value.numerator())
                .divide(new BigDecimal(value.denominator()), decimals, RoundingMode.HALF_UP)
                .toPlainString());
  }

  private static TermNode trace(Invocation call) {
    call.effect();
    Context context = call.machine().context();
    if (!context.isRehearsal()) {
      (call.text(0) + "\n").codePoints().forEach(c -> context.streams().write(1, c));
    }
    return Compound.TRUE;
  }
}
