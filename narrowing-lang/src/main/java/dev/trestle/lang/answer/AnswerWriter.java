package dev.trestle.lang.answer;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Disequality;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.TermWalks;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.answer.Crossings;
import dev.trestle.mediator.answer.Residuals;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes the present state of the stores in terms of a goal's variables. */
public final class AnswerWriter {
  private final Mediator mediator;
  private final List<Variable> variables;
  private final Set<TermNode> visible = new HashSet<>();
  private final List<Unknown> unknowns = new ArrayList<>();
  private final List<List<Pair>> disequalities = new ArrayList<>();
  private final Map<TermNode, String> names = new HashMap<>();
  private final Residuals residuals;
  private final Printer printer;
  private final boolean proved;

  /**
   * Prepares to describe an answer.
   *
   * @param variables the goal's variables that have names to show
   * @param value what the goal evaluated to
   */
  public AnswerWriter(
      Mediator mediator, List<Variable> variables, TermNode value, boolean proved, boolean inFull) {
    this.mediator = mediator;
    this.variables = variables;
    this.proved = proved;
    variables.stream()
        .map(TermNode::resolve)
        .filter(term -> !(term instanceof Compound))
        .forEach(this::see);
    variables.forEach(this::see);
    see(value);
    selectDisequalities();
    residuals = new Residuals(mediator, unknowns);
    for (Variable variable : variables) {
      TermNode leaf = leafOf(variable);
      if (leaf instanceof Variable || leaf instanceof Unknown) {
        names.putIfAbsent(leaf, requireNonNull(variable.name()));
      }
    }
    printer = new Printer(residuals, names, inFull);
  }

  private void see(TermNode root) {
    TermWalks.forEachLeaf(
        root,
        leaf -> {
          if ((leaf instanceof Variable || leaf instanceof Foreign) && visible.add(leaf)) {
            unknowns.addAll(Graphs.unknowns(leaf));
          }
        });
  }

  /** A proved answer leaves out those that no chain of constraints links to what it shows. */
  private void selectDisequalities() {
    for (Disequality disequality : mediator.herbrand().pending()) {
      List<Pair> open = mediator.herbrand().openPairs(disequality.pairs());
      if (open != null) {
        disequalities.add(open);
      }
    }
    List<List<Pair>> hidden = new ArrayList<>(disequalities);
    do {
      // Alternating directions follows a chain either way in one pass.
      while (reveal(hidden, leaf -> !proved || visible.contains(leaf))) {
        Collections.reverse(hidden);
      }
    } while (revealByNumbers(hidden));
    Set<List<Pair>> omitted = Collections.newSetFromMap(new IdentityHashMap<>());
    omitted.addAll(hidden);
    disequalities.removeIf(omitted::contains);
  }

  private boolean revealByNumbers(List<List<Pair>> hidden) {
    if (hidden.stream().noneMatch(pairs -> mentions(pairs, Foreign.class::isInstance))) {
      return false;
    }
    Residuals numeric = new Residuals(mediator, unknowns);
    Set<Unknown> linked = numeric.linked();
    return reveal(
        hidden,
        leaf -> Graphs.unknowns(numeric.canonical(leaf)).stream().anyMatch(linked::contains));
  }

  /** Makes the disequalities with such a leaf visible. Returns whether there were any. */
  private boolean reveal(List<List<Pair>> hidden, Predicate<TermNode> leaf) {
    return hidden.removeIf(
        pairs -> {
          boolean shown = mentions(pairs, leaf);
          if (shown) {
            sides(pairs).forEach(this::see);
          }
          return shown;
        });
  }

  private static boolean mentions(List<Pair> pairs, Predicate<TermNode> leaf) {
    return sides(pairs).anyMatch(side -> TermWalks.anyLeaf(side, leaf));
  }

  private static Stream<TermNode> sides(List<Pair> pairs) {
    return pairs.stream().flatMap(pair -> Stream.of(pair.left(), pair.right()));
  }

  private TermNode leafOf(Variable variable) {
    TermNode term = TermNode.resolve(variable);
    return term instanceof Unknown || term instanceof Flag
        ? residuals.canonical(term instanceof Flag flag ? flag.bit() : term)
        : term;
  }

  public String value(TermNode term, Type type) {
    return printer.value(term, type);
  }

  /** An expression that has exactly this value, or null if the value has no such form. */
  public @Nullable String literal(TermNode term, Type type) {
    return printer.literal(term, type);
  }

  public <T> T read(TermNode term, ValueReader<T> reader) {
    return read(term, reader, 1);
  }

  private <T> T read(TermNode given, ValueReader<T> reader, int depth) {
    if (depth > ValueReader.MAX_DEPTH) {
      throw new Refusal(
          "a value that is handed to Java may nest at most " + ValueReader.MAX_DEPTH + " deep");
    }

    TermNode term =
        TermNode.resolve(given) instanceof Foreign open
            ? residuals.canonical(open)
            : TermNode.resolve(given);
    if (term instanceof Numeral numeral) {
      return reader.number(numeral.value(), true);
    }
    if (term instanceof Letter letter) {
      return reader.character(letter.codePoint());
    }
    if (!(term instanceof Compound compound)) {
      Interval near = term instanceof Expr ? residuals.tightEnclosure(term) : null;
      return near == null
          ? reader.unknown(printer.value(given))
          : reader.number(Rational.of(near.middle()), false);
    }
    List<TermNode> parts = new ArrayList<>();
    boolean isList =
        Lists.spine(term, parts) instanceof Compound end && end.symbol() == Lists.NIL.symbol();
    List<T> values =
        (isList
                ? parts.stream()
                : IntStream.range(0, compound.arity()).mapToObj(compound::argument))
            .map(part -> read(part, reader, depth + 1))
            .toList();
    return isList ? reader.list(values) : reader.constructor(compound.symbol().name(), values);
  }

  /** The variables that are bound, or that are the same as an earlier one. */
  public Map<String, String> bindings() {
    Map<String, String> bindings = new LinkedHashMap<>();
    for (Variable variable : variables) {
      String name = requireNonNull(variable.name());
      String value =
          printer.value(variable, variable.declaredType() instanceof Type type ? type : null);
      if (!value.equals(name)) {
        bindings.put(name, value);
      }
    }
    return bindings;
  }

  /** The pending constraints of every store, and {@code tot X} for each variable in these terms. */
  public List<String> constraints(List<TermNode> totals) {
    Set<String> lines = new LinkedHashSet<>();
    disequalities.forEach(pairs -> lines.add(printer.disequality(pairs)));
    residuals.pending(proved).forEach(formula -> lines.add(printer.constraint(formula)));
    for (TermNode total : totals) {
      TermWalks.forEachLeaf(
          total,
          leaf -> {
            if (leaf instanceof Variable && visible.contains(leaf)) {
              lines.add("tot " + printer.value(leaf));
            }
          });
    }
    return List.copyOf(lines);
  }

  /** Each store with all that is in it, and what crossed the bridges. */
  public String stores(Map<Unknown, String> userNames) {
    userNames.forEach((unknown, name) -> printer.name(residuals.canonical(unknown), name));
    Map<String, List<String>> sections = new LinkedHashMap<>();
    List.of("Herbrand", "FD", "R", "Bridges", "FD to R", "R to FD")
        .forEach(title -> sections.put(title, new ArrayList<>()));
    BiConsumer<String, String> add = (title, line) -> requireNonNull(sections.get(title)).add(line);
    disequalities.forEach(pairs -> add.accept("Herbrand", printer.disequality(pairs)));
    for (TermNode formula : residuals.pending(false)) {
      List<Node> nodes = Graphs.bottomUp(formula);
      boolean real =
          nodes.stream().anyMatch(node -> node instanceof Expr expr && expr.sort() == Sort.REAL);
      if (nodes.stream().noneMatch(Bridging.class::isInstance)) {
        add.accept(real ? "R" : "FD", printer.constraint(formula));
      }
    }
    Crossings crossings = new Crossings(mediator);

    userNames.forEach((unknown, name) -> printer.name(crossings.nameFor(unknown), name));
    crossings.nameTwins(printer::nameOf, printer::name);

    crossings.bridges().forEach(bridge -> add.accept("Bridges", printer.constraint(bridge)));
    crossings.mates(Sort.REAL).forEach(mate -> add.accept("FD to R", printer.constraint(mate)));
    crossings.mates(Sort.INT).forEach(mate -> add.accept("R to FD", printer.constraint(mate)));
    StringJoiner text = new StringJoiner("\n");
    sections.forEach(
        (title, lines) ->
            text.add(
                String.format(
                    Locale.ROOT,
                    "%-10s%s",
                    title + ":",
                    lines.isEmpty() ? "nothing" : String.join("\n" + " ".repeat(10), lines))));
    return text.toString();
  }
}
