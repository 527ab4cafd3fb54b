package dev.trestle.lang.library;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.machine.Streams;
import dev.trestle.lang.types.Lists;
import org.jspecify.annotations.Nullable;

/**
 * The primitives behind the {@code io} type. Each takes a dummy last argument, so it is not shared.
 */
final class InputOutput {
  private static final TermNode UNIT = Compound.of(Lists.tuple(0));

  private InputOutput() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "open'" ->
          new Primitive(
              "nhl",
              call -> {
                long mode = number(call, 1);
                return Numeral.of(
                    mode == 0
                        ? streams(call).openForReading(call.text(0))
                        : streams(call).openForWriting(call.text(0), mode == 2));
              });
      case "close'" ->
          new Primitive(
              "hl",
              call -> {
                streams(call).close(number(call, 0));
                return UNIT;
              });
      case "atEnd'" ->
          new Primitive("hl", call -> Compound.of(streams(call).read(number(call, 0), false) < 0));
      case "read'" ->
          new Primitive(
              "hl",
              call -> {
                int codePoint = streams(call).read(number(call, 0), true);
                if (codePoint < 0) {
                  throw new Refusal("there is no character left to read");
                }
                return new Letter(codePoint);
              });
      case "write'" ->
          new Primitive(
              "hhl",
              call -> {
                streams(call)
                    .write(number(call, 0), ((Letter) call.known(call.raw(1))).codePoint());
                return UNIT;
              });
      default -> null;
    };
  }

  private static long number(Invocation call, int position) {
    return call.knownNumber(position).longValueExact();
  }

  private static Streams streams(Invocation call) {
    call.effect();
    return call.machine().context().streams();
  }
}
