package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.real.RealVariable;
import org.jspecify.annotations.Nullable;

/** Is told of each bridge and mate when it is made, with the origin of what gave rise to it. */
public interface CrossingListener {
  void bridged(IntVariable integer, RealVariable real, @Nullable Object origin);

  void projected(Fact<?> mate, boolean toReals, @Nullable Object origin);
}
