package dev.trestle.fd.indexical;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * {@code x in range}, which narrows only {@code x}. The range is compiled when it is posted: the
 * common shapes become steps on {@code long}s that wake on just the events they need, and the rest
 * becomes a function that computes a set.
 */
public final class Indexical extends Propagator implements Explainer, Restatable {
  private final IntVariable x;
  private final List<BooleanSupplier> steps = new ArrayList<>();
  private final Map<IntVariable, Integer> events = new LinkedHashMap<>();

  /** A linear term, flattened into arrays. */
  private static final class Sum {
    final IntVariable[] variables;
    final long[] coefficients;
    final long constant;

    Sum(LinearForm<IntVariable> form) {
      variables = form.variables().toArray(new IntVariable[0]);
      coefficients =
          form.addends().stream()
              .mapToLong(addend -> addend.coefficient().longValueExact())
              .toArray();
      constant = form.constant().longValueExact();
    }

    long end(int direction) {
      long sum = constant;
      for (int i = 0; i < variables.length; i++) {
        sum +=
            coefficients[i]
                * (coefficients[i] * direction > 0 ? variables[i].max() : variables[i].min());
      }
      return sum;
    }
  }

  public Indexical(IntVariable x, IndexicalRange<LinearForm<IntVariable>> range) {
    super(Priority.CHEAP);
    this.x = x;
    compile(range);
  }

  private void compile(IndexicalRange<LinearForm<IntVariable>> range) {
    IndexicalRange.Kind kind = range.kind();
    boolean small = range.allTerms().stream().allMatch(Linears::fitsInLongs);
    if (kind == IndexicalRange.Kind.INTERSECTION) {
      range.parts().forEach(this::compile);
    } else if (small
        && (kind == IndexicalRange.Kind.AT_LEAST || kind == IndexicalRange.Kind.AT_MOST)) {
      bound(new Sum(range.term()), kind == IndexicalRange.Kind.AT_LEAST ? -1 : 1);
    } else if (small
        && kind == IndexicalRange.Kind.COMPLEMENT
        && range.part(0).kind() == IndexicalRange.Kind.ONE_OF) {
      range.part(0).terms().forEach(term -> exclude(new Sum(term)));
    } else {
      Supplier<IntegerSet> values = RangeSets.compile(range, true);
      range
          .allTerms()
          .forEach(term -> term.variables().forEach(variable -> wakeOn(variable, Event.DOMAIN)));
      steps.add(() -> x.restrict(values.get()));
    }
  }

  private void bound(Sum sum, int direction) {
    for (int i = 0; i < sum.variables.length; i++) {
      wakeOn(sum.variables[i], sum.coefficients[i] * direction > 0 ? Event.MAX : Event.MIN);
    }
    steps.add(direction < 0 ? () -> x.atLeast(sum.end(-1)) : () -> x.atMost(sum.end(1)));
  }

  private void exclude(Sum sum) {
    Arrays.stream(sum.variables).forEach(variable -> wakeOn(variable, Event.FIXED));
    steps.add(
        () -> {
          long value = sum.end(-1);
          return value != sum.end(1) || x.remove(value);
        });
  }

  private void wakeOn(IntVariable variable, int event) {
    events.merge(variable, event, (a, b) -> a | b);
  }

  /** Whether the range is computed exactly once its terms are fixed. A long product is not. */
  public static boolean isExact(IndexicalRange<?> range) {
    return range.kind() != IndexicalRange.Kind.TIMES
        && range.parts().stream().allMatch(Indexical::isExact);
  }

  @Override
  protected void subscribe() {
    events.forEach((variable, kinds) -> variable.watch(kinds, this));
  }

  @Override
  protected Outcome propagate() {
    for (int i = 0; i < steps.size(); i++) {
      if (!steps.get(i).getAsBoolean()) {
        return Outcome.FAILED;
      }
    }
    return Outcome.NO_FIXPOINT;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    reason.domain(x);
    events.keySet().forEach(reason::domain);
  }

  @Override
  public boolean restate(FlatModel model) {
    model.keep(x);
    return false;
  }
}
