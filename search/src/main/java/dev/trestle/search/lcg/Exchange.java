package dev.trestle.search.lcg;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.PortableLiteral;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.search.mip.NodeLedger;
import dev.trestle.search.mip.OpenNodes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes solutions, short clauses and the nodes of one tree among the threads of a portfolio. Each
 * thread presolves the same problem in the same way, so they agree on the numbers of its variables
 * and Booleans. A proof rests on that, so their models are compared in full before they share.
 *
 * <p>A search that talks only between rounds has an exchange to itself, which a {@link Relay} joins
 * to the others.
 */
public final class Exchange {
  private static final int MAX_SHARED_SIZE = 8;
  private static final int MAX_SHARED_LBD = 3;

  /** A thread that falls further behind misses the oldest clauses. */
  private static final int CAPACITY = 1 << 14;

  /** The sender is null for a clause from the relay. */
  private record Message(@Nullable Port sender, List<PortableLiteral> clause, int lbd) {}

  private final @Nullable Message[] ring = new Message[CAPACITY];
  private final OpenNodes tree;
  private long sent;
  private @Nullable List<Object> transcript;
  private volatile @Nullable Snapshot best;

  /** The number of its one search among those of a relay, or 0 if threads share it. */
  private final int member;

  // What the relay knows: the digest of the model, the clauses so far, and the best solution.
  private @Nullable String numbering;
  private long collected;
  private @Nullable Snapshot relayed;

  private Exchange(int member) {
    this.member = member;
    tree = member > 1 ? OpenNodes.withoutRoot() : new OpenNodes();
  }

  /** One that all the threads of a portfolio share. */
  public static Exchange forThreads() {
    return new Exchange(0);
  }

  /** One for a member of a relay. Member 1 begins with the root of the tree. */
  public static Exchange inRounds(int member) {
    return new Exchange(member);
  }

  /**
   * Connects a search that has just been presolved, or returns null if it is not like the first.
   *
   * @param outside what the search knows besides: its objective, and its rows over reals
   */
  @Nullable Port connect(Presolved presolve, List<Object> outside) {
    List<Object> own = List.of(presolve.transcript(), outside);
    if (member > 0) {
      setNumbering(Digest.of(own));
    } else if (!own.equals(firstOr(own))) {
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

  private synchronized void setNumbering(String digest) {
    assert numbering == null;
    numbering = digest;
  }

  /** What is new for the relay. Null until the search has connected. */
  @SuppressWarnings("ReferenceEquality")
  public synchronized Relay.@Nullable Mail<NodeLedger.Holding> collect() {
    if (numbering == null) {
      return null;
    }
    List<Relay.Lemma> lemmas =
        since(collected).stream()
            .filter(message -> message.sender != null)
            .map(message -> new Relay.Lemma(member, message.clause, message.lbd))
            .toList();
    collected = sent;
    Snapshot news = best == relayed ? null : best;
    relayed = best;
    return new Relay.Mail<>(numbering, lemmas, news, tree.holding());
  }

  /** Takes the relay's answer to the last {@link #collect}, if there is one. */
  @SuppressWarnings("ReferenceEquality")
  public synchronized void deliver(Relay.@Nullable Mail<NodeLedger.Allotment> mail) {
    if (mail == null) {
      return;
    }
    assert mail.numbering().equals(numbering);
    for (Relay.Lemma lemma : mail.lemmas()) {
      if (lemma.member() != member) {
        add(new Message(null, lemma.clause(), lemma.lbd()));
      }
    }
    best = Snapshot.better(best, mail.best());
    relayed = best == mail.best() ? best : relayed;
    tree.receive(mail.tree());
  }

  private synchronized void add(Message message) {
    ring[(int) (sent++ % CAPACITY)] = message;
  }

  private synchronized List<Message> since(long first) {
    List<Message> news = new ArrayList<>();
    for (long k = Math.max(first, sent - CAPACITY); k < sent; k++) {
      news.add(requireNonNull(ring[(int) (k % CAPACITY)]));
    }
    return news;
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
      add(new Message(this, portable, lbd));
    }

    /** At the root, adds what the others have learned. */
    void receive(Learner learner) {
      List<Message> news;
      synchronized (Exchange.this) {
        news = since(received);
        received = sent;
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
        best = Snapshot.better(best, solution);
      }
    }

    @Nullable Snapshot best() {
      return best;
    }
  }
}
