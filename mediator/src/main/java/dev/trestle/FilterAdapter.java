package dev.trestle;

import dev.trestle.fd.Event;
import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.mediator.global.Opaque;
import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.List;

/** Runs a user's {@link Filter} as a propagator. */
record FilterAdapter(Filter.Wake wake, Filter filter) implements Opaque.Definition {
  @Override
  public Propagator propagator(List<IntVariable> variables) {
    List<Domain> domains = variables.stream().map(Domain::new).toList();
    int events =
        switch (wake) {
          case WHEN_FIXED -> Event.FIXED;
          case ON_BOUNDS -> Event.BOUNDS;
          case ON_ANY_CHANGE -> Event.DOMAIN;
        };
    return new Propagator(variables.size() <= 3 ? Priority.CHEAP : Priority.LINEAR) {
      @Override
      protected void subscribe() {
        variables.forEach(variable -> variable.watch(events, this));
      }

      @Override
      protected Outcome propagate() {
        return Outcome.repeatIf(filter.narrow(domains));
      }
    };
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
