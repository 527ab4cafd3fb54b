package dev.trestle.model.constraint;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import java.util.ArrayList;
import java.util.List;

/** A global constraint on rows of integer terms. What the rows mean is up to its definition. */
public final class Global extends Formula {
  private final GlobalDefinition definition;
  private final int[] rowLengths;

  private Global(GlobalDefinition definition, List<TermNode> operands, int[] rowLengths) {
    super(operands);
    this.definition = definition;
    this.rowLengths = rowLengths;
  }

  /** Throws a {@link Refusal} if the rows do not fit the definition. */
  public static TermNode of(GlobalDefinition definition, List<List<TermNode>> rows) {
    definition.validate(rows);
    return new Global(
            definition,
            rows.stream().flatMap(List::stream).toList(),
            rows.stream().mapToInt(List::size).toArray())
        .folded();
  }

  private TermNode folded() {
    return operands().stream().allMatch(Numeral.class::isInstance)
        ? definition.evaluate(rows(operands()))
        : this;
  }

  public GlobalDefinition definition() {
    return definition;
  }

  /** Cuts a list that has one entry for each operand into this constraint's rows. */
  public <T> List<List<T>> rows(List<T> entries) {
    List<List<T>> rows = new ArrayList<>();
    int start = 0;
    for (int length : rowLengths) {
      rows.add(entries.subList(start, start + length));
      start += length;
    }
    return rows;
  }

  /** An equivalent formula without global constraints. */
  public TermNode decomposition() {
    List<TermNode> parts = new ArrayList<>(List.of(definition.decompose(rows(operands()))));
    operands().forEach(operand -> parts.add(Formulas.defined(operand)));
    return Formulas.all(parts);
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return new Global(definition, newOperands, rowLengths).folded();
  }
}
