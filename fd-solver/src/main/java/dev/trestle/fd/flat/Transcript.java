package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Literals.positive;
import static dev.trestle.fd.learning.Views.viewOf;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Writes out a presolved model in full, as values that can be compared: what the number of each
 * variable and literal stands for, and each clause, inequality and definition over them.
 */
final class Transcript {
  private Transcript() {}

  @SuppressWarnings("EnumOrdinal") // The numbers are compared only within one build.
  static List<Object> of(FlatModel model, Presolved presolved) {
    EventLog log = presolved.learner().log();
    List<Object> parts = new ArrayList<>();
    LongStream.Builder numbering = LongStream.builder();
    for (IntVariable x : log.store().variables()) {
      parts.add(x.domain());
      numbering.add(log.literals().detachedLiteral(x));
      numbering.add(x.history() == null ? -1 : log.isCell(viewOf(x)) ? 1 : 0);
    }
    Literals literals = log.literals();
    for (int id = 0; id < literals.count(); id++) {
      int literal = positive(id);
      Atom atom = literals.atom(literal);
      numbering.add(literals.isOpen(literal) ? 0 : literals.isTrue(literal) ? 1 : -1);
      numbering.add(presolved.representative(literal));
      numbering.add(atom == null ? -1 : atom.variable().index());
      if (atom != null) {
        numbering.add(atom.relation().ordinal()).add(atom.value());
      }
    }
    parts.add(LongBuffer.wrap(numbering.build().toArray()));
    parts.add(inAnyOrder(Stream.of(Arrays.stream(presolved.booleans()).asLongStream())));
    parts.add(
        inAnyOrder(
            model.clauses.stream().map(clause -> Arrays.stream(clause).sorted().asLongStream())));
    parts.add(inAnyOrder(model.inequalities.stream().map(Transcript::numbers)));
    parts.add(inAnyOrder(model.definitions.stream().map(Transcript::numbers)));
    log.store().engine().activePropagators().forEach(each -> parts.add(each.getClass()));
    return parts;
  }

  private static LongStream numbers(Inequality row) {
    return LongStream.concat(
        LongStream.of(row.guard(), row.limit()),
        LongStream.concat(Arrays.stream(row.terms()).asLongStream(), Arrays.stream(row.weights())));
  }

  private static LongStream numbers(Reification definition) {
    return LongStream.concat(
        LongStream.of(definition.literal(), definition.opposite() == null ? 0 : 1),
        numbers(definition.inequality()));
  }

  /** The rows sorted, and each after its length. A buffer compares by its contents. */
  private static LongBuffer inAnyOrder(Stream<LongStream> rows) {
    List<long[]> sorted = rows.map(LongStream::toArray).sorted(Arrays::compare).toList();
    LongBuffer all = LongBuffer.allocate(sorted.stream().mapToInt(row -> row.length + 1).sum());
    sorted.forEach(row -> all.put(row.length).put(row));
    return all.flip();
  }
}
