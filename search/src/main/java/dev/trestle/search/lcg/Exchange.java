package dev.trestle.search.lcg;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.PortableLiteral;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.search.mip.OpenNodes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes solutions, short clauses and the nodes of one tree among the threads of a portfolio. Each
 * thread presolves the same problem in the same way, so they agree on the numbers of its variables
 * and Booleans. A proof rests on that, so their models are compared in full before they share.
 */
public final class Exchange {
  private static final int MAX_SHARED_SIZE = 8;
  private static final int MAX_SHARED_LBD = 3;

  /** A thread that falls further behind misses the oldest clauses. */
  private static final int CAPACITY = 1 << 14;

  private record Message(Port sender, List<PortableLiteral> clause, int lbd) {}

  private final @Nullable Message[] ring = new Message[CAPACITY];
  private final OpenNodes tree = new OpenNodes();
  private long sent;
  private @Nullable List<Object> transcript;
  private volatile @Nullable Snapshot best;

  /**
   * Connects a search that has just been presolved, or returns null if it is not like the first.
   *
   * @param outside what the search knows besides: its objective, and its rows over reals
   */
  @Nullable Port connect(Presolved presolve, List<Object> outside) {
    List<Object> own = List.of(presolve.transcript(), outside);
    if (!own.equals(firstOr(own))) {
      return null;
    }
    Port port = new Port(presolve.learner().log());
    presolve.learner().setListener(port::send);
    return port;
  }

  private synchronized List<Object> firstOr(List<Object> own) {
    transcript = transcript == null ? own : transcript;
    return transcript;
  }

  /** One thread's end. */
  final class Port {
    private final EventLog log;

    // Later variables and literals are the thread's own.
    private final int variables;
    private final int literals;

    private long received;

    private Port(EventLog log) {
      this.log = log;
      variables = log.store().variables().size();
      literals = 2 * log.literals().count();
    }

    private void send(IntList clause, int lbd) {
      if (clause.size() > MAX_SHARED_SIZE || lbd > MAX_SHARED_LBD) {
        return;
      }
      List<PortableLiteral> portable = new ArrayList<>();
      for (int i = 0; i < clause.size(); i++) {
        portable.add(PortableLiteral.of(clause.get(i), log.literals()));
        if (!portable.get(i).isAmong(variables, literals)) {
          return;
        }
      }
      synchronized (Exchange.this) {
        ring[(int) (sent++ % CAPACITY)] = new Message(this, portable, lbd);
      }
    }

    /** At the root, adds what the others have learned. */
    void receive(Learner learner) {
      List<Message> news = new ArrayList<>();
      synchronized (Exchange.this) {
        for (received = Math.max(received, sent - CAPACITY); received < sent; received++) {
          news.add(requireNonNull(ring[(int) (received % CAPACITY)]));
        }
      }
      news.removeIf(message -> message.sender == this);
      for (Message message : news) {
        learner.addLemma(
            message.clause.stream().mapToInt(literal -> literal.in(log)).toArray(), message.lbd);
      }
      log.store().engine().statistics().add(Counter.IMPORTED_CLAUSES, news.size());
    }

    OpenNodes tree() {
      return tree;
    }

    /** Its solution must be on the incumbent already, since clauses may rest on its objective. */
    void publish(Snapshot solution) {
      synchronized (Exchange.this) {
        Snapshot known = best;
        best = known == null || solution.objective < known.objective ? solution : known;
      }
    }

    @Nullable Snapshot best() {
      return best;
    }
  }
}
