package dev.trestle.cluster;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.RoundMember;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * The members of one portfolio that live in one executor. Each has a thread, and keeps searching
 * from round to round, so it loses neither its clauses nor its cuts. A task only brings its
 * briefing, holds a core for it, and takes its report.
 */
final class MemberHost {
  /** A member that no task has come for in this long stops, since its driver may be gone. */
  private static final Duration LEASE = Duration.ofSeconds(60);

  private static final Map<String, MemberHost> HOSTS = new ConcurrentHashMap<>();

  /** Spark may give a new executor the name of a dead one, so each host has its own. */
  private final String name = UUID.randomUUID().toString();

  private final String search;
  private final Map<Integer, Resident> residents = new HashMap<>();
  private final Queue<PortfolioRound.Place> unattended = new ArrayDeque<>();
  private long round = -1;
  private long roundEnd;
  private volatile long leaseEnd = System.nanoTime() + LEASE.toNanos();

  /** Guards the factory, which may take long to make. */
  private final Object opening = new Object();

  private Explorer.@Nullable Factory factory;

  private MemberHost(String search) {
    this.search = search;
  }

  static MemberHost of(String search) {
    HOSTS.values().removeIf(MemberHost::isAbandoned);
    return HOSTS.computeIfAbsent(search, MemberHost::new);
  }

  /** Stops the members of a search that live in this process, if any do. */
  static boolean close(String search) {
    MemberHost host = HOSTS.remove(search);
    if (host != null) {
      host.keepOnly(List.of());
    }
    return host != null;
  }

  PortfolioRound.Outcome attend(PortfolioRound asked) throws InterruptedException {
    Resident resident = next(asked);
    long left = timeLeft();
    if (resident == null) {
      // Staying to the end keeps this core from a second task, which would count it twice.
      TimeUnit.NANOSECONDS.sleep(left);
      return new PortfolioRound.Outcome(name, 0, null, left > 0, null);
    }
    boolean hasEnded = resident.ended.await(left, TimeUnit.NANOSECONDS);
    // One whose lease has run out is as good as lost.
    RoundMember.Report report = resident.limits.isCancelled() ? null : resident.member.report();
    return new PortfolioRound.Outcome(
        name, resident.number, report, false, hasEnded ? resident.fault : null);
  }

  private boolean isAbandoned() {
    return System.nanoTime() - leaseEnd > 0;
  }

  private synchronized long timeLeft() {
    return roundEnd - System.nanoTime();
  }

  /** Briefs a member that no task has attended to in this round. Null if there is none. */
  private synchronized @Nullable Resident next(PortfolioRound asked) {
    if (asked.number() > round) {
      List<PortfolioRound.Place> own =
          asked.places().value().stream().filter(place -> place.host().equals(name)).toList();
      keepOnly(own);
      unattended.clear();
      unattended.addAll(own);
      round = asked.number();
      roundEnd = System.nanoTime() + asked.length().toNanos();
      leaseEnd = roundEnd + LEASE.toNanos();
    }
    PortfolioRound.Place place = asked.number() == round ? unattended.poll() : null;
    if (place == null) {
      return null;
    }
    Resident known = residents.get(place.member());
    Resident resident = known != null ? known : new Resident(place, asked);
    resident.member.brief(place.briefing());
    if (known == null) {
      assert place.since() == round;
      residents.put(place.member(), resident);
      Broadcast<Blueprint> blueprint = asked.blueprint();
      WorkerThreads.start("trestle-" + place.member(), () -> resident.run(blueprint));
    }
    return resident;
  }

  private synchronized void keepOnly(List<PortfolioRound.Place> places) {
    for (Resident resident : List.copyOf(residents.values())) {
      if (places.stream()
          .noneMatch(
              place -> place.member() == resident.number && place.since() == resident.since)) {
        resident.limits.cancel();
        residents.remove(resident.number);
      }
    }
  }

  private Explorer.Factory factory(Broadcast<Blueprint> blueprint) {
    synchronized (opening) {
      factory = factory != null ? factory : blueprint.value().open();
      return factory;
    }
  }

  private final class Resident {
    final int number;
    final long since;
    final RoundMember member;
    final Limits limits = Limits.none();
    final CountDownLatch ended = new CountDownLatch(1);
    volatile @Nullable Throwable fault;

    Resident(PortfolioRound.Place place, PortfolioRound asked) {
      number = place.member();
      since = place.since();
      member = new RoundMember(number, place.members(), asked.aim(), asked.maximize());
      limits.stopWhen(MemberHost.this::isAbandoned);
    }

    void run(Broadcast<Blueprint> blueprint) {
      // A child gets no grace at a limit, so it never calls a stopped search finished.
      Limits own = limits.child();
      try {
        LongArithmetic.within(
            own,
            () -> {
              member.run(factory(blueprint), own);
              return true;
            });
      } catch (LimitReached stopped) {
        if (!limits.isCancelled()) {
          limits.cancel();
          close(search);
        }
      } catch (Throwable thrown) {
        // Spark throws checked exceptions without declaring them, when a broadcast fails.
        fault = thrown;
      } finally {
        ended.countDown();
      }
    }
  }
}
