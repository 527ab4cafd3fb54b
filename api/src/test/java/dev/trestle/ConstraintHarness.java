package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.learning.ReasonCheck;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.exact.Labeler;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tests one constraint against brute force: on random domains with holes, near zero and near every
 * limit of machine integers, with repeated variables, posted before and after the domains, reified,
 * and across backtracking. Every reason that it gives must hold in every solution.
 */
final class ConstraintHarness {
  /** What propagation alone is claimed to achieve, on small domains without repeated variables. */
  enum Consistency {
    NONE,
    BOUNDS,
    DOMAIN
  }

  /** Which values the variables range over. */
  enum Values {
    NEAR_ZERO,
    POSITIONS,
    ANY_SIZE
  }

  private static final List<BigInteger> CENTRES =
      Stream.of(0, 6, 31, 42, 61, 63, 64, 100)
          .map(bits -> BigInteger.ONE.shiftLeft(bits))
          .flatMap(size -> Stream.of(size, size.negate()))
          .toList();

  private final Random random;
  private final Random forReasons = new Random(0);
  private final int arity;
  private final Function<List<IntExpr>, Constraint> constraint;
  private final Predicate<List<BigInteger>> meaning;

  // One trial.
  private Mediator mediator;
  private List<Unknown> unknowns;
  private int[] positions;

  ConstraintHarness(
      int seed,
      int arity,
      Function<List<IntExpr>, Constraint> constraint,
      Predicate<List<BigInteger>> meaning) {
    this.random = new Random(seed);
    this.arity = arity;
    this.constraint = constraint;
    this.meaning = meaning;
  }

  void run(Values values, Consistency claimed) {
    for (int trial = 0; trial < 160; trial++) {
      boolean repeats = trial % 4 == 3;
      boolean reified = trial % 3 == 2;
      boolean large = values == Values.ANY_SIZE && trial % 2 == 1;
      boolean domainsFirst = trial % 5 != 4;
      mediator = new Mediator(new Settings(trial % 7 != 0, false), Limits.none());
      unknowns = Stream.generate(() -> mediator.newUnknown(Sort.INT)).limit(arity + 1L).toList();
      positions = IntStream.range(0, arity).map(i -> repeats ? random.nextInt(i + 1) : i).toArray();
      List<List<BigInteger>> domains = domains(values, large, reified);
      Constraint built =
          constraint.apply(Arrays.stream(positions).mapToObj(this::variable).toList());
      Constraint posted = reified ? built.iff(variable(arity).eq(1)) : built;
      boolean consistent =
          domainsFirst
              ? restrict(domains) && mediator.post(posted.operand.node())
              : mediator.post(posted.operand.node()) && restrict(domains);
      explore(
          domains,
          consistent,
          repeats || reified || large || !domainsFirst ? Consistency.NONE : claimed,
          2);
    }
  }

  private IntExpr variable(int index) {
    return new IntExpr(new Operand(unknowns.get(index), null));
  }

  /** The last variable is the truth value. */
  private List<List<BigInteger>> domains(Values values, boolean large, boolean reified) {
    BigInteger centre = large ? CENTRES.get(random.nextInt(CENTRES.size())) : BigInteger.ZERO;
    List<List<BigInteger>> domains = new ArrayList<>();
    for (int i = 0; i < arity; i++) {
      BigInteger own =
          centre.multiply(BigInteger.valueOf(List.of(1, 1, 1, 0, 0, 2).get(random.nextInt(6))));
      int reach = values == Values.POSITIONS ? 5 : random.nextInt(6) == 0 ? 100 : 9;
      int count = 1 + random.nextInt(arity > 5 ? 3 : 5);
      domains.add(
          random
              .ints(count, 0, reach)
              .mapToObj(
                  k -> own.add(BigInteger.valueOf(values == Values.POSITIONS ? k : k - reach / 2)))
              .distinct()
              .toList());
    }
    domains.add(reified ? List.of(BigInteger.ZERO, BigInteger.ONE) : List.of(BigInteger.ONE));
    return domains;
  }

  private boolean restrict(List<List<BigInteger>> domains) {
    return IntStream.rangeClosed(0, arity)
        .allMatch(
            i ->
                mediator.post(
                    Formulas.member(
                        unknowns.get(i),
                        IntegerSet.of(
                            domains.get(i).stream()
                                .map(value -> Span.point(Endpoint.of(value)))
                                .toList()))));
  }

  private void explore(
      List<List<BigInteger>> domains, boolean consistent, Consistency claimed, int depth) {
    Set<List<BigInteger>> expected = new HashSet<>();
    enumerate(domains, new ArrayList<>(), expected);
    String trial = domains + " at " + Arrays.toString(positions);
    assertEquals(
        expected, consistent ? mediator.engine().tentatively(this::search) : Set.of(), trial);
    if (!consistent) {
      return;
    }
    checkConsistency(expected, claimed, trial);
    if (depth == 2 && forReasons.nextBoolean()) {
      checkReasons(expected, trial);
    }
    for (int branch = 0; depth > 0 && branch < 2; branch++) {
      List<List<BigInteger>> smaller = new ArrayList<>(domains);
      int chosen = random.nextInt(arity + 1);
      List<BigInteger> rest = new ArrayList<>(domains.get(chosen));
      rest.remove(random.nextInt(rest.size()));
      smaller.set(chosen, rest);
      long mark = mediator.engine().mark();
      explore(smaller, restrict(smaller), claimed, depth - 1);
      mediator.engine().undoTo(mark);
    }
  }

  /**
   * Half of the trials have no room for encodings, so that the propagators must explain themselves.
   */
  private void checkReasons(Set<List<BigInteger>> expected, String trial) {
    if (!mediator.fd().variables().snapshot().stream().allMatch(x -> x.isFixed() || x.isSmall())) {
      return;
    }
    mediator.fd().setEncodingBudget(forReasons.nextBoolean() ? 0 : Long.MAX_VALUE);
    Set<List<BigInteger>> found = new HashSet<>();
    boolean whole = ReasonCheck.run(mediator.fd(), forReasons, () -> found.add(values()));
    assertTrue(
        whole ? expected.equals(found) : expected.containsAll(found),
        () -> trial + " gives " + found);
  }

  private List<BigInteger> values() {
    return unknowns.stream().map(unknown -> mediator.integer(unknown).value().numerator()).toList();
  }

  private void enumerate(
      List<List<BigInteger>> domains, List<BigInteger> prefix, Set<List<BigInteger>> solutions) {
    if (prefix.size() > arity) {
      if (meaning.test(Arrays.stream(positions).mapToObj(prefix::get).toList())
          == (prefix.get(arity).signum() > 0)) {
        solutions.add(List.copyOf(prefix));
      }
      return;
    }
    for (BigInteger value : domains.get(prefix.size())) {
      prefix.add(value);
      enumerate(domains, prefix, solutions);
      prefix.remove(prefix.size() - 1);
    }
  }

  private Set<List<BigInteger>> search() {
    List<IntVariable> variables =
        new ArrayList<>(unknowns.stream().map(mediator::integer).toList());
    Collections.shuffle(variables, random);
    Labeler labeler =
        new Labeler(
            mediator,
            variables,
            new LabelingStrategy(
                LabelingStrategy.Selection.LEFTMOST,
                LabelingStrategy.Split.values()[random.nextInt(3)],
                random.nextBoolean()));
    Set<List<BigInteger>> found = new HashSet<>();
    while (labeler.next()) {
      assertTrue(found.add(values()));
    }
    return found;
  }

  private void checkConsistency(
      Set<List<BigInteger>> solutions, Consistency claimed, String trial) {
    List<IntegerSet> left =
        unknowns.stream().map(unknown -> mediator.integer(unknown).domain()).toList();
    if (claimed == Consistency.NONE
        || left.stream()
            .anyMatch(
                domain ->
                    domain.hull().high().saturated() - domain.hull().low().saturated() > 20
                        || domain.hull().abs().high().saturated() > 4)) {
      return;
    }
    Set<List<BigInteger>> supports = claimed == Consistency.DOMAIN ? solutions : new HashSet<>();
    if (claimed == Consistency.BOUNDS) {
      enumerate(
          left.stream()
              .map(
                  domain ->
                      IntegerSet.of(domain.hull()).members().stream().map(Endpoint::value).toList())
              .toList(),
          new ArrayList<>(),
          supports);
    }
    for (int i = 0; i < arity; i++) {
      int position = i;
      for (Endpoint value :
          claimed == Consistency.DOMAIN
              ? left.get(i).members()
              : List.of(left.get(i).hull().low(), left.get(i).hull().high())) {
        assertTrue(
            supports.stream().anyMatch(solution -> solution.get(position).equals(value.value())),
            () -> value + " has no support at " + position + " in " + trial);
      }
    }
  }
}
