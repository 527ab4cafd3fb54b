package dev.trestle.mediator.parallel;

import dev.trestle.search.lcg.Exchange;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An explorer whose threads do better to attack the whole problem, each in its own way. */
public interface PortfolioMember extends Explorer {
  /**
   * Searches the whole problem to its end, together with others on the same exchange.
   *
   * @param member which of them this is, from 1
   * @param members how many there may be
   */
  Summary race(int member, int members, Exchange exchange);

  /** What a member runs, for the log. */
  String describe(int member, int members);

  /** What builds the other members in this process. It is given one that starts from the model. */
  default Explorer.Factory siblings(Explorer.Factory fromModel) {
    return fromModel;
  }

  /** Lets any explorer race. One of a problem that was refuted in loading is no member. */
  static Summary race(Explorer explorer, int member, int members, Exchange exchange) {
    return explorer instanceof PortfolioMember own
        ? own.race(member, members, exchange)
        : explorer.explore(Prefix.ROOT);
  }

  /**
   * A search on its way to other processes.
   *
   * @param poster puts a solution that they have found on the incumbent of this one
   */
  record Shipment(Blueprint blueprint, Consumer<FoundSolution> poster) {}

  /** Null if other processes must build the model themselves. */
  default @Nullable Shipment ship() {
    return null;
  }

  /** It is not split, since each part would have to learn afresh. */
  @Override
  default List<Prefix> split(Prefix part, int count) {
    return List.of(part);
  }
}
