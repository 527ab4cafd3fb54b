package dev.trestle.mediator.parallel;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A subproblem: the decisions on the way to a node of the search. Each keeps a variable in a range.
 * Variables go by their position in a list that every {@link Explorer} of the problem has.
 */
public record Prefix(List<Decision> decisions) implements Serializable {
  /** The whole problem. */
  public static final Prefix ROOT = new Prefix(List.of());

  /** One step of a prefix. */
  public record Decision(int variable, Range range) implements Serializable {}

  public Prefix then(int variable, Range range) {
    return new Prefix(
        Stream.concat(decisions.stream(), Stream.of(new Decision(variable, range))).toList());
  }

  /** Takes the decisions, without propagating. Returns false on a conflict. */
  boolean impose(List<IntVariable> variables) {
    for (Decision decision : decisions) {
      Rational low = decision.range.lower();
      Rational high = decision.range.upper();
      Span span =
          new Span(
              low == null ? Endpoint.INF : Endpoint.of(low),
              high == null ? Endpoint.SUP : Endpoint.of(high));
      if (!variables.get(decision.variable).representative().restrict(span)) {
        return false;
      }
    }
    return true;
  }
}
