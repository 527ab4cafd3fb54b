package dev.trestle.lang.library;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Statistics;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.types.Lists;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Sort;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The primitives that look at the present domains. They constrain nothing. */
final class Reflection {
  /** The longest domain that is listed value by value. */
  private static final int MAX_LISTED = 10_000_000;

  private Reflection() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "fd_var" ->
          new Primitive(
              "h",
              call -> {
                call.effect();
                return Compound.of(call.mediator().simplify(call.argument(0)) instanceof Expr);
              });
      case "fd_min" ->
          new Primitive(
              "h", call -> finite(call, variable(call).span().low(), "has no lower bound"));
      case "fd_max" ->
          new Primitive(
              "h", call -> finite(call, variable(call).span().high(), "has no upper bound"));
      case "fd_size" ->
          new Primitive("h", call -> finite(call, variable(call).domain().size(), "is unbounded"));
      case "fd_dom" -> new Primitive("h", Reflection::values);
      case "fd_degree" ->
          new Primitive(
              "h",
              call ->
                  Numeral.of(
                      variable(call).isFixed() ? 0 : call.mediator().fd().degree(variable(call))));
      case "fd_statistics" -> new Primitive("", Reflection::statistics);
      default -> null;
    };
  }

  private static IntVariable variable(Invocation call) {
    call.effect();
    return call.require(call.mediator().integerFor(call.number(0, Sort.INT)));
  }

  private static TermNode finite(Invocation call, Endpoint value, String complaint) {
    if (!value.isFinite()) {
      throw call.refusal(
          "has no result: " + Searches.describe(call.raw(0), "its argument") + " " + complaint);
    }
    return Numeral.of(value.toRational());
  }

  private static TermNode values(Invocation call) {
    IntegerSet domain = variable(call).domain();
    finite(call, domain.size(), "is unbounded");
    if (domain.size().saturated() > MAX_LISTED) {
      throw call.refusal("lists at most " + MAX_LISTED + " values");
    }
    return Lists.of(
        domain.members().stream().map(value -> Numeral.of(value.toRational())).toList());
  }

  private static TermNode statistics(Invocation call) {
    call.effect();
    Statistics counts = call.mediator().engine().statistics();
    return Lists.of(
        List.of(
            entry("nodes", counts.nodes()),
            entry("failures", counts.failures()),
            entry("propagations", counts.propagations())));
  }

  private static TermNode entry(String name, long count) {
    return Compound.of(Lists.tuple(2), Lists.string(name), Numeral.of(count));
  }
}
