package dev.trestle.lang.library;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Verdict;
import dev.trestle.lang.answer.Printer;
import dev.trestle.lang.machine.ChoicePoint;
import dev.trestle.lang.machine.Equality;
import dev.trestle.lang.machine.Frame;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Normalizer;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.machine.Want;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.verdict.Verdicts;
import dev.trestle.mediator.answer.Residuals;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The primitives that steer evaluation. */
final class Control {
  private Control() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "==" -> new Primitive("ll", call -> Equality.evaluate(call, false));
      case "/=" -> new Primitive("ll", call -> Equality.evaluate(call, true));
      case "hnf" -> new Primitive("h", call -> call.argument(0));
      case "evaluated'" -> new Primitive("h", call -> Compound.TRUE);
      case "nf" -> new Primitive("l", call -> Normalizer.totalValue(call.machine(), call.raw(0)));
      case "error" ->
          new Primitive(
              "n",
              call -> {
                throw new Refusal(call.text(0));
              });
      case "collect" ->
          new Primitive("l", call -> Collector.collect(call, call.raw(0), Long.MAX_VALUE));
      case "collectN" ->
          new Primitive(
              "hl",
              call ->
                  Collector.collect(
                      call, call.raw(1), Endpoint.of(call.knownNumber(0)).saturated()));
      case "commit'" -> new Primitive("l", Control::commit);
      case "ord" ->
          new Primitive("h", call -> Numeral.of(((Letter) call.known(call.raw(0))).codePoint()));
      case "chr" -> new Primitive("h", Control::character);
      case "show" ->
          new Primitive(
              "n",
              call -> {
                call.effect();
                return Lists.string(
                    new Printer(new Residuals(call.mediator(), List.of()), Map.of(), true)
                        .value(call.raw(0), call.type()));
              });
      default -> null;
    };
  }

  private static TermNode character(Invocation call) {
    long code = Endpoint.of(call.knownNumber(0)).saturated();
    if (code < 0 || code > Character.MAX_CODE_POINT) {
      throw call.refusal("needs a code from 0 to " + Character.MAX_CODE_POINT);
    }
    return new Letter((int) code);
  }

  /** The first value of a condition, with its bindings, and no others. */
  private static @Nullable TermNode commit(Invocation call) {
    return call.machine()
        .suspend(
            machine -> {
              ChoicePoint barrier = machine.pushChoice(exhausted -> null);
              machine.pushFrame(
                  Frame.retrying(
                      succeeded -> {
                        if (Verdicts.of(succeeded) == Verdict.REFUTED) {
                          return null;
                        }
                        succeeded.cut(barrier);
                        return call.argument(0);
                      }));
              return machine.force(call.raw(0), Want.TRUE);
            });
  }
}
