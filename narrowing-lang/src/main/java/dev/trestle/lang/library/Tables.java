package dev.trestle.lang.library;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.data.Csv;
import dev.trestle.lang.data.Numerals;
import dev.trestle.lang.data.Table;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.types.Lists;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The primitives that read and write tables. */
final class Tables {
  private Tables() {}

  static @Nullable Primitive named(String name) {
    return switch (name) {
      case "readTable'" ->
          new Primitive(
              "nnl",
              call -> {
                call.effect();
                String text = call.machine().context().streams().readTable(call.text(0));
                return term(Csv.read(call.text(0), text, texts(call, call.raw(1))));
              });
      case "parseTable'" ->
          new Primitive(
              "nn", call -> term(Csv.read("the table", call.text(0), texts(call, call.raw(1)))));
      case "column'" ->
          new Primitive(
              "nnn",
              call ->
                  Numeral.of(Table.column(call.text(0), call.text(1), texts(call, call.raw(2)))));
      case "cellNumber'" -> new Primitive("hnnhn", Tables::number);
      case "showCsv" ->
          new Primitive(
              "n",
              call ->
                  Lists.string(
                      Csv.write(
                          call.elements(call.raw(0)).stream()
                              .map(row -> texts(call, row))
                              .toList())));
      default -> null;
    };
  }

  private static List<String> texts(Invocation call, TermNode list) {
    return call.elements(list).stream().map(call::text).toList();
  }

  private static TermNode number(Invocation call) {
    String where = call.text(1) + ", column " + Numerals.quote(call.text(2)) + ": ";
    Rational value =
        Numerals.inCell(call.text(4), (char) ((Letter) call.argument(3)).codePoint(), where);
    if (call.argument(0) == Compound.TRUE && !value.isInteger()) {
      throw new Refusal(where + Numerals.quote(call.text(4)) + " is not a whole number");
    }
    return Numeral.of(value);
  }

  private static TermNode term(Table table) {
    return pair(
        Lists.of(
            IntStream.range(0, table.header().size())
                .mapToObj(
                    i ->
                        pair(
                            Lists.string(table.header().get(i)),
                            new Letter(table.marks().charAt(i))))
                .toList()),
        Lists.of(
            table.rows().stream()
                .map(
                    row ->
                        pair(
                            Lists.string(row.place()),
                            Lists.of(row.cells().stream().map(Lists::string).toList())))
                .toList()));
  }

  private static TermNode pair(TermNode first, TermNode second) {
    return Compound.of(Lists.tuple(2), first, second);
  }
}
