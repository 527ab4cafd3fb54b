package dev.trestle;

import dev.trestle.fd.Event;
import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.model.constraint.Opaque;
import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.List;

/** Runs a user's {@link Filter} as a propagator. */
record FilterAdapter(Filter.Wake wake, Filter filter) implements Opaque.Definition {
  @Override
  public Propagator propagator(List<IntVariable> variables) {
    int events =
        switch (wake) {
          case WHEN_FIXED -> Event.FIXED;
          case ON_BOUNDS -> Event.BOUNDS;
          case ON_ANY_CHANGE -> Event.DOMAIN;
        };
    return new Running(filter, variables, events);
  }

  /** A filter gives no reasons, but what it does follows from the domains that it was shown. */
  private static final class Running extends Propagator implements Explainer {
    private final Filter filter;
    private final List<IntVariable> variables;
    private final List<Domain> domains;
    private final int events;

    Running(Filter filter, List<IntVariable> variables, int events) {
      super(variables.size() <= 3 ? Priority.CHEAP : Priority.LINEAR);
      this.filter = filter;
      this.variables = variables;
      this.events = events;
      domains = variables.stream().map(Domain::new).toList();
    }

    @Override
    protected void subscribe() {
      variables.forEach(variable -> variable.watch(events, this));
    }

    @Override
    protected Outcome propagate() {
      return Outcome.repeatIf(filter.narrow(domains));
    }

    @Override
    public void explain(Atom atom, int payload, Reason reason) {
      explainFailure(payload, reason);
    }

    @Override
    public void explainFailure(int payload, Reason reason) {
      variables.forEach(reason::domain);
    }
  }

  @Override
  public boolean holds(long[] values) {
    FdStore scratch = new FdStore(new Engine(Limits.none()));
    return filter.narrow(
        Arrays.stream(values)
            .mapToObj(value -> new Domain(scratch.constant(Rational.of(value))))
            .toList());
  }
}
