package dev.trestle;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Coordinator;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.PortfolioMember;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.RoundMember;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;

/**
 * Works as a cluster does, within this process. All that a cluster would send is serialised, and
 * now and then a member is lost and replaced.
 */
final class InRounds implements SearchExecutor {
  private static final int MEMBERS = 2;
  private static final long ROUND_NANOS = 1_000_000;

  private record Running(RoundMember member, Limits limits) {}

  private final Random random;
  int shipments;

  InRounds(int seed) {
    random = new Random(seed);
  }

  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    if (own instanceof PortfolioMember member) {
      PortfolioMember.Shipment shipment = member.ship();
      shipments += shipment == null ? 0 : 1;
      Coordinator coordinator =
          new Coordinator(
              incumbent,
              own.engine().statistics(),
              shipment == null ? incumbent::post : shipment.poster());
      Explorer.Factory factory =
          shipment == null ? others : sent(shipment.blueprint(), Blueprint.class).open();
      WorkerThreads workers = new WorkerThreads(own.engine().limits());
      workers.lead(() -> race(coordinator, factory, incumbent, workers, own.engine().limits()));
      return;
    }
    Explorer other = others.build(own.engine().limits().child(), incumbent);
    for (Prefix part : own.split(Prefix.ROOT, parts())) {
      if (!incumbent.isSettled()) {
        incumbent.add(other.explore(part));
      }
    }
  }

  private void race(
      Coordinator coordinator,
      Explorer.Factory factory,
      SharedIncumbent incumbent,
      WorkerThreads workers,
      Limits limits) {
    SortedMap<Integer, Running> running = new TreeMap<>();
    for (int round = 0; !coordinator.isFinished(); round++) {
      limits.poll();
      for (int number = 1; number <= MEMBERS; number++) {
        boolean isNew = !running.containsKey(number);
        if (isNew) {
          RoundMember member =
              new RoundMember(number, MEMBERS, incumbent.aim(), incumbent.maximizes());
          running.put(number, new Running(member, Limits.none()));
        }
        Running each = running.get(number);
        each.member.brief(sent(coordinator.briefing(number), RoundMember.Briefing.class));
        if (isNew) {
          workers.startHelper(number, (shared, unused) -> run(each, factory, shared));
        }
      }
      LockSupport.parkNanos(ROUND_NANOS);
      // Losses grow rarer, so that every search ends.
      if (Integer.bitCount(round) == 1 && random.nextBoolean()) {
        running.remove(1 + random.nextInt(MEMBERS)).limits.cancel();
      }
      SortedMap<Integer, RoundMember.Report> reports = new TreeMap<>();
      running.forEach(
          (number, each) ->
              reports.put(number, sent(each.member.report(), RoundMember.Report.class)));
      coordinator.endRound(reports);
    }
    workers.dismiss();
  }

  private static void run(Running running, Explorer.Factory factory, Limits shared) {
    Limits own = shared.child();
    own.stopWhen(running.limits::isCancelled);
    try {
      running.member.run(factory, own);
    } catch (LimitReached lostOrDismissed) {
      shared.poll();
    }
  }

  private static <T> T sent(T value, Class<T> type) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(value);
      }
      try (ObjectInputStream in =
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        return type.cast(in.readObject());
      }
    } catch (IOException | ClassNotFoundException failure) {
      throw new AssertionError(failure);
    }
  }

  @Override
  public int parts() {
    return 6;
  }
}
