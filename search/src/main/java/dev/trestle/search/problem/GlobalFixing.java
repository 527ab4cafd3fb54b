package dev.trestle.search.problem;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.constraint.AllDifferent;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Exactly;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.GlobalDefinition;
import dev.trestle.model.constraint.TableConstraint;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What fixed operands mean for the commonest global constraints. The others stay as they are. */
final class GlobalFixing {
  private final FixingPropagation domains;

  GlobalFixing(FixingPropagation domains) {
    this.domains = domains;
  }

  /** Narrows the domains, and returns whether they now say all that the constraint does. */
  boolean propagate(Global global) {
    GlobalDefinition definition = global.definition();
    if (definition instanceof ElementOf) {
      return propagateElement(global.operands());
    }
    if (definition instanceof AllDifferent) {
      return propagateAllDifferent(global.operands());
    }
    return definition instanceof TableConstraint && propagateTable(global.rows(global.operands()));
  }

  /** A constraint that says the same once those domains hold, without its fixed operands. */
  static TermNode shortened(Global global) {
    List<List<TermNode>> rows = global.rows(global.operands());
    if (global.definition() instanceof AllDifferent) {
      return Global.of(global.definition(), List.of(open(rows.get(0))));
    }
    if (global.definition() instanceof Exactly && rows.get(0).get(0) instanceof Numeral value) {
      TermNode rest =
          LinearTerms.term(
              Sort.INT,
              requireNonNull(
                  LinearTerms.difference(
                      rows.get(2).get(0), Numeral.of(Collections.frequency(rows.get(1), value)))));
      return Global.of(global.definition(), List.of(rows.get(0), open(rows.get(1)), List.of(rest)));
    }
    return global;
  }

  private static List<TermNode> open(List<TermNode> operands) {
    return operands.stream().filter(operand -> !(operand instanceof Numeral)).toList();
  }

  private @Nullable Rational valueOf(TermNode operand) {
    if (operand instanceof Numeral known) {
      return known.value();
    }
    Argument argument = Argument.of(operand);
    Rational base = domains.value(argument.variable());
    return base == null ? null : base.add(Rational.of(argument.offset()));
  }

  private void narrow(TermNode operand, IntegerSet allowed) {
    Argument argument = Argument.of(operand);
    if (!argument.isConstant()) {
      long offset = argument.offset();
      domains.narrow(
          argument.variable(), offset == 0 ? allowed : allowed.shift(Endpoint.of(-offset)));
    } else if (!allowed.contains(Endpoint.of(argument.offset()))) {
      domains.fail();
    }
  }

  private static Span point(Rational value) {
    return Span.point(Endpoint.of(value));
  }

  /** The operands are the position, the list and the result. */
  private boolean propagateElement(List<TermNode> operands) {
    TermNode result = operands.get(operands.size() - 1);
    Rational position = valueOf(operands.get(0));
    if (position == null
        || position.signum() <= 0
        || position.doubleValue() > operands.size() - 2) {
      narrow(operands.get(0), IntegerSet.range(1, operands.size() - 2L));
      position = domains.isConsistent() ? valueOf(operands.get(0)) : null;
    }
    if (position == null) {
      return false;
    }
    TermNode entry = operands.get(position.intValue());
    Rational known = valueOf(entry) != null ? valueOf(entry) : valueOf(result);
    if (known != null) {
      narrow(entry, IntegerSet.of(point(known)));
      narrow(result, IntegerSet.of(point(known)));
    }
    return known != null;
  }

  private boolean propagateAllDifferent(List<TermNode> operands) {
    Set<Span> taken = new HashSet<>();
    List<TermNode> open = new ArrayList<>();
    for (TermNode operand : operands) {
      Rational value = valueOf(operand);
      if (value == null) {
        open.add(operand);
      } else if (!taken.add(point(value))) {
        domains.fail();
      }
    }
    IntegerSet free = IntegerSet.of(List.copyOf(taken)).complement();
    for (int k = 0; k < open.size() && domains.isConsistent() && !taken.isEmpty(); k++) {
      narrow(open.get(k), free);
    }
    return open.size() <= 1;
  }

  /** With one operand open, the tuples that fit the others are a domain for it. */
  private boolean propagateTable(List<List<TermNode>> rows) {
    List<TermNode> operands = rows.get(0);
    @Nullable Rational[] values = new Rational[operands.size()];
    int open = -1;
    for (int k = 0; k < values.length; k++) {
      values[k] = valueOf(operands.get(k));
      if (values[k] == null && open >= 0) {
        return false;
      }
      open = values[k] == null ? k : open;
    }
    List<Span> supported = new ArrayList<>();
    for (List<TermNode> tuple : rows.subList(1, rows.size())) {
      boolean fits = true;
      for (int k = 0; k < values.length; k++) {
        if (!(tuple.get(k) instanceof Numeral entry)) {
          return false;
        }
        fits &= k == open || entry.value().equals(values[k]);
      }
      if (fits) {
        supported.add(open < 0 ? Span.ALL : point(((Numeral) tuple.get(open)).value()));
      }
    }
    if (supported.isEmpty()) {
      domains.fail();
    } else if (open >= 0) {
      narrow(operands.get(open), IntegerSet.of(supported));
    }
    return true;
  }
}
