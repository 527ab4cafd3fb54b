package dev.trestle.lang.library;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.model.constraint.Catalogue;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.GlobalDefinition;
import dev.trestle.model.constraint.RealElement;
import dev.trestle.model.constraint.RouteTimes;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The primitives that build constraints other than comparisons. */
final class Constraints {
  private Constraints() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "#/\\" ->
          new Primitive(
              "hh", call -> call.conclude(Formulas.and(call.formula(0), call.formula(1))));
      case "#\\/" ->
          new Primitive("hh", call -> call.conclude(Formulas.or(call.formula(0), call.formula(1))));
      case "#=>" ->
          new Primitive(
              "hh", call -> call.conclude(Formulas.implies(call.formula(0), call.formula(1))));
      case "#<=>" ->
          new Primitive(
              "hh", call -> call.conclude(Formulas.iff(call.formula(0), call.formula(1))));
      case "neg" -> new Primitive("h", call -> call.conclude(Formulas.not(call.formula(0))));
      case "indicator" -> new Primitive("h", call -> Exprs.indicator(call.formula(0)));
      case "#==" -> new Primitive("hh", call -> call.conclude(bridge(call)));
      case "#/==" -> new Primitive("hh", call -> call.conclude(antibridge(call)));
      case "domain" -> new Primitive("nhh", Constraints::domain);
      case "belongs" -> new Primitive("hn", Constraints::belongs);
      case "real_element" ->
          new Primitive(
              "hnh",
              call ->
                  call.conclude(
                      RealElement.of(
                          call.number(0, Sort.INT),
                          call.numbers(call.raw(1), Sort.REAL),
                          call.number(2, Sort.REAL))));
      case "route_times" -> new Primitive("nhnn", Constraints::routeTimes);
      default -> global(name);
    };
  }

  private static @Nullable TermNode routeTimes(Invocation call) {
    Rational vehicles = call.knownNumber(1);
    if (!Numeral.of(vehicles).isLong()) {
      throw call.refusal("cannot have " + vehicles + " vehicles");
    }
    return call.conclude(
        RouteTimes.of(
            call.numbers(call.raw(0), Sort.INT),
            1,
            vehicles.longValueExact(),
            call.elements(call.raw(2)).stream().map(row -> call.numbers(row, Sort.REAL)).toList(),
            call.numbers(call.raw(3), Sort.REAL)));
  }

  private static TermNode bridge(Invocation call) {
    return Formulas.bridge(
        call.number(0, Sort.INT), call.number(1, Sort.REAL), call.machine().context().tolerance());
  }

  /** Like every comparison, it is false if an operand is undefined. */
  private static TermNode antibridge(Invocation call) {
    return Formulas.all(
        List.of(
            Formulas.defined(call.number(0, Sort.INT)),
            Formulas.defined(call.number(1, Sort.REAL)),
            Formulas.not(bridge(call))));
  }

  private static @Nullable TermNode domain(Invocation call) {
    List<TermNode> members = call.numbers(call.raw(0), Sort.INT);
    TermNode low = call.mediator().simplify(call.number(1, Sort.INT));
    TermNode high = call.mediator().simplify(call.number(2, Sort.INT));
    IntegerSet range =
        low instanceof Numeral a && high instanceof Numeral b
            ? IntegerSet.of(new Span(Endpoint.of(a.value()), Endpoint.of(b.value())))
            : null;
    members.replaceAll(
        member ->
            range != null
                ? Formulas.member(member, range)
                : Formulas.and(
                    Formulas.compare(Sort.INT, member, Relation.GE, low),
                    Formulas.compare(Sort.INT, member, Relation.LE, high)));
    return call.conclude(Formulas.all(members));
  }

  private static @Nullable TermNode belongs(Invocation call) {
    TermNode member = call.number(0, Sort.INT);
    List<Span> known = new ArrayList<>();
    List<TermNode> options = new ArrayList<>();
    for (TermNode value : call.numbers(call.raw(1), Sort.INT)) {
      if (value instanceof Numeral number) {
        known.add(Span.point(Endpoint.of(number.value())));
      } else {
        options.add(Formulas.compare(Sort.INT, member, Relation.EQ, value));
      }
    }
    options.add(Formulas.member(member, IntegerSet.of(known)));
    return call.conclude(Formulas.any(options));
  }

  private static @Nullable Primitive global(String name) {
    GlobalDefinition definition = Catalogue.named(name);
    return definition == null
        ? null
        : new Primitive(
            "n".repeat(definition.shape().length()),
            call -> {
              List<List<TermNode>> rows = new ArrayList<>();
              for (int i = 0; i < definition.shape().length(); i++) {
                switch (definition.shape().charAt(i)) {
                  case 'i' -> rows.add(List.of(call.number(i, Sort.INT)));
                  case 'l' -> rows.add(call.numbers(call.raw(i), Sort.INT));
                  default ->
                      call.elements(call.raw(i))
                          .forEach(row -> rows.add(call.numbers(row, Sort.INT)));
                }
              }
              return call.conclude(Global.of(definition, rows));
            });
  }
}
