package dev.trestle.mediator.parallel;

import dev.trestle.search.lcg.Exchange;

/** An explorer whose threads do better to attack the whole problem, each in its own way. */
public interface PortfolioMember extends Explorer {
  /**
   * Searches the whole problem to its end, together with others on the same exchange.
   *
   * @param member which of them this is, from 1
   */
  Summary race(int member, Exchange exchange);
}
