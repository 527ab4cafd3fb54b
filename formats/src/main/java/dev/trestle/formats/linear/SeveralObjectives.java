package dev.trestle.formats.linear;

import dev.trestle.formats.linear.LinearFile.Product;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.linear.LpLexer.Kind;
import dev.trestle.formats.linear.LpLexer.Token;
import dev.trestle.formats.linear.MpsLine.Field;
import dev.trestle.formats.text.RankedObjective;
import dev.trestle.formats.text.Ranking;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The objectives of a file that ranks them, as Gurobi and CPLEX write it. */
final class SeveralObjectives {
  /** The parts of a ranking, in the order that MPS gives them. */
  private static final List<String> ATTRIBUTES = List.of("priority", "weight", "abstol", "reltol");

  private static final String NEGATIVE = "a tolerance cannot be negative";

  private static final class Entry {
    final Row row;
    final Ranking ranking;
    Rational constant = Rational.ZERO;

    Entry(Row row, Ranking ranking) {
      this.row = row;
      this.ranking = ranking;
    }
  }

  private final Map<String, Entry> entries = new LinkedHashMap<>();

  boolean isEmpty() {
    return entries.isEmpty();
  }

  void clear() {
    entries.clear();
  }

  /** Reads what follows the sense in an LP file, if that is {@code multi-objectives}. */
  boolean readLp(LpLexer tokens, LpSections sections, LpTerms terms) throws IOException {
    if (!tokens.peek(0).is("multi")
        || tokens.peek(0).startsLine()
        || !tokens.peek(1).is("-")
        || !(tokens.peek(2).is("objectives") || tokens.peek(2).is("objective"))) {
      return false;
    }
    for (int k = 0; k < 3; k++) {
      tokens.next();
    }
    while (terms.atLabel() && !sections.atSection()) {
      Token name = tokens.next();
      tokens.next();
      Entry entry = new Entry(new Row(name.text()), attributes(tokens, terms));
      if (entries.putIfAbsent(name.text(), entry) != null) {
        throw tokens.error(name, "there is an objective " + name.text() + " already");
      }
      entry.constant = terms.atLabel() ? Rational.ZERO : terms.sum(entry.row, true, true);
    }
    if (entries.isEmpty()) {
      throw terms.expected("the name of an objective and a colon");
    }
    return true;
  }

  private static Ranking attributes(LpLexer tokens, LpTerms terms) throws IOException {
    Rational[] values = {Rational.ZERO, Rational.ONE, Rational.ZERO, Rational.ZERO};
    while (terms.at(Kind.NAME) && tokens.peek(1).is("=")) {
      int index = ATTRIBUTES.indexOf(tokens.peek(0).text().toLowerCase(Locale.ROOT));
      if (index < 0) {
        throw terms.expected("Priority, Weight, AbsTol or RelTol");
      }
      tokens.next();
      tokens.next();
      Token value = tokens.peek(0);
      values[index] = terms.limit();
      if (values[index].abs().compareTo(LinearFile.INFINITY) >= 0 && index < 2) {
        throw tokens.error(value, "a priority or a weight must be finite");
      }
      if (index >= 2 && values[index].signum() < 0) {
        throw tokens.error(value, NEGATIVE);
      }
    }
    return new Ranking(values[0], values[1], values[2], values[3]);
  }

  /** Whether a line of MPS's ROWS is an N row with the numbers of a ranking after its name. */
  static boolean isRanked(List<Field> fields) {
    return fields.size() == 2 + ATTRIBUTES.size() && fields.get(0).upperCase().equals("N");
  }

  static Ranking ranking(List<Field> fields, MpsData data) throws MpsData.Misfit {
    Rational[] values = new Rational[ATTRIBUTES.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = data.number(fields.get(2 + k), false);
      if (k >= 2 && values[k].signum() < 0) {
        throw new MpsData.Misfit(fields.get(2 + k), NEGATIVE);
      }
    }
    return new Ranking(values[0], values[1], values[2], values[3]);
  }

  void add(Row row, Ranking ranking) {
    entries.put(row.name, new Entry(row, ranking));
  }

  void setConstants(Function<String, Rational> byName) {
    entries.forEach((name, entry) -> entry.constant = byName.apply(name));
  }

  /** Makes the weighted sum of those with the highest priority the file's own objective. */
  void blendFirst(LinearFile file) {
    Rational highest =
        entries.values().stream()
            .map(entry -> entry.ranking.priority())
            .max(Comparator.naturalOrder())
            .orElseThrow();
    file.objective = new Row("");
    file.constant = Rational.ZERO;
    for (Entry entry : entries.values()) {
      if (!entry.ranking.priority().equals(highest)) {
        continue;
      }
      Rational weight = entry.ranking.weight();
      for (int k = 0; k < entry.row.columns.size(); k++) {
        file.objective.add(entry.row.columns.get(k), entry.row.factors.get(k).multiply(weight));
      }
      for (Product term : entry.row.products) {
        file.objective.products.add(
            new Product(term.first(), term.second(), term.factor().multiply(weight)));
      }
      file.constant = file.constant.add(entry.constant.multiply(weight));
    }
  }

  /** The columns must have been built. */
  List<RankedObjective> build() {
    return entries.values().stream()
        .map(
            entry ->
                new RankedObjective(
                    entry.row.name, entry.row.sum().plus(entry.constant), entry.ranking))
        .toList();
  }
}
