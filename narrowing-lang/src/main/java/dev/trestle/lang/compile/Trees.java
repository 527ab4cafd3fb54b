package dev.trestle.lang.compile;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.machine.Alternatives;
import dev.trestle.lang.machine.Build;
import dev.trestle.lang.machine.Code;
import dev.trestle.lang.machine.DynamicCut;
import dev.trestle.lang.machine.Fail;
import dev.trestle.lang.machine.Switch;
import dev.trestle.lang.machine.Trace;
import dev.trestle.lang.types.Core;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compiles rules to a definitional tree (Antoy, 1992; Loogen, López-Fraguas and Rodríguez-Artalejo,
 * 1993). It branches on a position that every rule demands. Where there is none, it splits the
 * rules into runs that are alternatives, which keeps their source order.
 */
final class Trees {
  /** A pattern that the term in a slot has yet to match. */
  private record Demand(int slot, Core pattern) {}

  /**
   * A rule, partly matched.
   *
   * @param repeats the pairs of slots that hold the same variable, and so must be equal
   * @param cuts the slots of the choice points that the rule may drop, outermost first
   */
  private record Row(
      Core.Rule rule,
      List<Demand> demands,
      Map<Core.Local, Integer> slots,
      List<List<Integer>> repeats,
      List<Integer> cuts) {
    @Nullable Demand at(int slot) {
      return demands.stream().filter(demand -> demand.slot == slot).findFirst().orElse(null);
    }

    /** The row after a demand is met, with the patterns of its parts in slots from the first on. */
    Row advance(@Nullable Demand met, List<Core> parts, int first) {
      Row next =
          new Row(
              rule,
              new ArrayList<>(demands),
              new HashMap<>(slots),
              new ArrayList<>(repeats),
              new ArrayList<>(cuts));
      int position = met == null ? 0 : demands.indexOf(met);
      next.demands.remove(met);
      for (int i = 0; i < parts.size(); i++) {
        if (parts.get(i) instanceof Core.Local local) {
          Integer earlier = next.slots.putIfAbsent(local, first + i);
          if (earlier != null) {
            next.repeats.add(List.of(earlier, first + i));
          }
        } else {
          next.demands.add(position++, new Demand(first + i, parts.get(i)));
        }
      }
      return next;
    }
  }

  private final Frames frame;

  /** While calls are traced, the slot of a {@link Matched}. */
  private int matchedSlot = -1;

  private boolean isFirstMatch;

  /** Whether the patterns of some rule have matched in one call. Backtracking leaves it alone. */
  private static final class Matched extends TermNode {
    boolean any;
  }

  Trees(Frames frame) {
    this.frame = frame;
  }

  /**
   * Compiles rules that are all tried.
   *
   * @param function what a {@link Tracer} is told that they are the rules of
   * @param captured how many of the arguments do not stand in the source
   */
  Code overlapping(List<Core.Rule> rules, Object function, int captured) {
    return traced(
        function,
        captured,
        rules.get(0),
        failure -> tree(rules.stream().map(Trees::row).toList(), failure));
  }

  /**
   * Compiles rules of which each is tried only if the one before does not match, or has a false
   * guard.
   */
  Code firstMatch(List<Core.Rule> rules, @Nullable Object function, int captured) {
    isFirstMatch = function instanceof Core.LocalFunction local && local.arity() > 0;
    return traced(
        function,
        captured,
        rules.get(0),
        failure -> {
          Code code = failure;
          for (int i = rules.size() - 1; i >= 0; i--) {
            code = tree(List.of(row(rules.get(i))), code);
          }
          return code;
        });
  }

  private static Row row(Core.Rule rule) {
    return new Row(rule, List.of(), Map.of(), List.of(), List.of())
        .advance(null, rule.patterns(), 0);
  }

  private Code traced(
      @Nullable Object function, int captured, Core.Rule first, UnaryOperator<Code> compiler) {
    Tracer tracer = frame.procedures.tracer;
    if (tracer == null || function == null) {
      return compiler.apply(Fail.INSTANCE);
    }
    int arity = first.patterns().size();
    int slot = frame.allocate(1);
    matchedSlot = isFirstMatch ? -1 : slot;
    Code failure =
        new Trace(
            IntStream.rangeClosed(0, slot),
            -1,
            (machine, terms) -> {
              if (!((Matched) terms[slot]).any && !machine.isSpeculating()) {
                tracer.unmatched(machine, function, Arrays.asList(terms).subList(captured, arity));
              }
            },
            Fail.INSTANCE);
    return new Trace(
        IntStream.empty(),
        slot,
        (machine, terms) -> terms[slot] = new Matched(),
        compiler.apply(failure));
  }

  private Code tree(List<Row> rows, Code onMismatch) {
    return frame.scoped(
        () -> {
          Run first = run(rows, 0);
          if (first.end < rows.size()) {
            return alternatives(rows, onMismatch);
          }
          return first.slot < 0
              ? leaf(rows.get(0), onMismatch)
              : branch(rows, first.slot, onMismatch);
        });
  }

  /** The rows up to the end all demand the slot. With a slot of -1, the one row demands nothing. */
  private record Run(int slot, int end) {}

  private static Run run(List<Row> rows, int start) {
    Run longest = new Run(-1, start + 1);
    for (Demand demand : rows.get(start).demands) {
      int end = start;
      while (end < rows.size() && rows.get(end).at(demand.slot) != null) {
        end++;
      }
      if (longest.slot < 0 || end > longest.end) {
        longest = new Run(demand.slot, end);
      }
    }
    return longest;
  }

  private Code branch(List<Row> rows, int slot, Code onMismatch) {
    Map<Object, List<Row>> byKey = new LinkedHashMap<>();
    rows.forEach(
        row ->
            byKey
                .computeIfAbsent(
                    Patterns.key(requireNonNull(row.at(slot)).pattern, frame),
                    unused -> new ArrayList<>())
                .add(row));
    List<Switch.Case> cases = new ArrayList<>();
    byKey.forEach(
        (key, matching) ->
            frame.scoped(
                () -> {
                  int first = frame.allocate(key instanceof Symbol symbol ? symbol.arity() : 0);
                  Code body =
                      tree(
                          matching.stream()
                              .map(
                                  row ->
                                      row.advance(
                                          row.at(slot),
                                          Patterns.parts(requireNonNull(row.at(slot)).pattern),
                                          first))
                              .toList(),
                          onMismatch);
                  cases.add(new Switch.Case(key, first, body));
                  return body;
                }));
    return new Switch(slot, cases, onMismatch);
  }

  private Code alternatives(List<Row> rows, Code onMismatch) {
    int choiceSlot = frame.allocate(1);
    Overlaps overlaps = new Overlaps(rows.stream().map(Row::rule).toList(), frame);
    List<Code> branches = new ArrayList<>();
    boolean confluent = true;
    for (int start = 0; start < rows.size(); ) {
      int end = run(rows, start).end;
      List<Row> members = new ArrayList<>();
      for (int i = start; i < end; i++) {
        Row row = rows.get(i).advance(null, List.of(), 0);
        boolean subsumes = end < rows.size() && overlaps.agreesWithAllFrom(i, end);
        if (subsumes) {
          row.cuts.add(choiceSlot);
        }
        confluent &= subsumes || end == rows.size();
        members.add(row);
      }
      branches.add(tree(members, end == rows.size() ? onMismatch : Fail.INSTANCE));
      start = end;
    }
    return new Alternatives(branches, choiceSlot, confluent);
  }

  /** Code is built from its end, so the steps come here in reverse. */
  private Code leaf(Row row, Code onMismatch) {
    Core.Rule rule = row.rule;
    ExpressionCompiler expressions = new ExpressionCompiler(frame, row.slots);
    List<UnaryOperator<Code>> prologue = new ArrayList<>();
    for (Core.Local local : rule.fresh()) {
      prologue.add(expressions.bind(local, Build.variable(local.declaration())));
    }
    for (Core.Binding binding : rule.bindings()) {
      prologue.addAll(expressions.bind(binding));
    }
    Code code = expressions.result(rule.result());
    for (int choiceSlot : row.cuts) {
      code = new DynamicCut(choiceSlot, code);
    }
    for (int i = rule.conditions().size() - 1; i >= 0; i--) {
      code =
          expressions.test(
              rule.conditions().get(i), code, isFirstMatch ? onMismatch : Fail.INSTANCE);
    }
    for (int i = prologue.size() - 1; i >= 0; i--) {
      code = prologue.get(i).apply(code);
    }
    if (matchedSlot >= 0) {
      code =
          new Trace(
              IntStream.of(matchedSlot),
              -1,
              (machine, terms) -> ((Matched) terms[matchedSlot]).any = true,
              code);
    }
    for (int i = row.repeats.size() - 1; i >= 0; i--) {
      code =
          expressions.equal(row.repeats.get(i).get(0), row.repeats.get(i).get(1), code, onMismatch);
    }
    return code;
  }
}
