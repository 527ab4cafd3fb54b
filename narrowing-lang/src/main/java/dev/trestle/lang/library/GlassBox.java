package dev.trestle.lang.library;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Storage;
import dev.trestle.fd.indexical.IndexicalRange;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.model.constraint.InRange;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The primitives with which programs define constraints and choose representations. */
final class GlassBox {
  private GlassBox() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "inRange'" ->
          new Primitive(
              "hn",
              call ->
                  call.conclude(InRange.of(call.number(0, Sort.INT), range(call, call.raw(1), 0))));
      case "valOf" ->
          new Primitive(
              "h", call -> Exprs.apply(Operation.VALUE_OF, Sort.INT, call.number(0, Sort.INT)));
      case "represent" -> new Primitive("hn", GlassBox::represent);
      default -> null;
    };
  }

  private static IndexicalRange<TermNode> range(Invocation call, TermNode term, int depth) {
    if (!(TermNode.resolve(term) instanceof Compound range)) {
      throw new Refusal("an indexical needs a known range");
    }
    IndexicalRange.Kind kind =
        switch (range.symbol().name()) {
          case "atLeast" -> IndexicalRange.Kind.AT_LEAST;
          case "atMost" -> IndexicalRange.Kind.AT_MOST;
          case "oneOf" -> IndexicalRange.Kind.ONE_OF;
          case "union" -> IndexicalRange.Kind.UNION;
          case "intersection" -> IndexicalRange.Kind.INTERSECTION;
          case "complement" -> IndexicalRange.Kind.COMPLEMENT;
          case "+." -> IndexicalRange.Kind.PLUS;
          case "*." -> IndexicalRange.Kind.TIMES;
          case "/." -> IndexicalRange.Kind.DIVIDED;
          default -> IndexicalRange.Kind.IF;
        };
    if (kind == IndexicalRange.Kind.ONE_OF) {
      return new IndexicalRange<>(kind, List.of(), call.numbers(range.argument(0), Sort.INT));
    }
    // Every other constructor takes its ranges first, and then at most one term.
    boolean hasTerm =
        kind != IndexicalRange.Kind.UNION
            && kind != IndexicalRange.Kind.INTERSECTION
            && kind != IndexicalRange.Kind.COMPLEMENT;
    int parts = range.arity() - (hasTerm ? 1 : 0);
    return new IndexicalRange<>(
        kind,
        IntStream.range(0, parts)
            .mapToObj(i -> range(call, range.argument(i), IndexicalRange.requireShallow(depth + 1)))
            .toList(),
        hasTerm
            ? List.of(call.require(call.machine().number(range.argument(parts), Sort.INT)))
            : List.of());
  }

  private static TermNode represent(Invocation call) {
    call.effect();
    if (!(call.argument(0) instanceof Compound kind)) {
      throw call.refusal("needs a known representation");
    }
    for (TermNode member : call.numbers(call.raw(1), Sort.INT)) {
      IntVariable variable = call.require(call.mediator().integerFor(member));
      if (kind.symbol().name().equals("bitset")) {
        Storage.bitset(variable);
      } else {
        Storage.chunks(variable);
      }
    }
    return Compound.TRUE;
  }
}
