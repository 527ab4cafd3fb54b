package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.isPositiveView;
import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;

/**
 * Conflict analysis of CDCL. It replaces the latest events of a conflict by their reasons until one
 * is left at the conflict's level, the first unique implication point (1-UIP; Marques-Silva and
 * Sakallah, 1999). The learned clause is the negation of the remaining events, the <em>nogood</em>.
 *
 * <p>It works on events and not on literals, so only the atoms that end up in the clause need a
 * literal.
 */
final class Analysis {
  private final EventLog log;
  private final Marks marks;
  private final Explanations explanations;
  private final Minimizer minimizer;
  private final Reason reason;

  /** The events of the nogood that are from earlier levels. */
  private final IntList earlier = new IntList();

  /** How many events of the nogood are from the conflict's level, and not yet resolved. */
  private int pending;

  private long[] levelSeenIn = {};
  private long conflicts;

  /**
   * The learned clause. Its first literal becomes true after the backjump, and its second belongs
   * to the {@link #backjumpLevel}.
   */
  final IntList clause = new IntList();

  int backjumpLevel;

  /**
   * The literal block distance (LBD): how many decision levels the clause spans (Audemard and
   * Simon, 2009).
   */
  int lbd;

  Analysis(EventLog log, Explanations explanations) {
    this.log = log;
    this.explanations = explanations;
    marks = log.marks;
    minimizer = new Minimizer(log, explanations);
    reason = new Reason(log);
  }

  /** The level of the latest event of a conflict, which may be below the present one. */
  int levelOf(Reason conflict) {
    int level = 0;
    for (int i = 0; i < conflict.size; i++) {
      level = Math.max(level, log.levelOf[conflict.events[i]]);
    }
    return level;
  }

  /** Derives the clause. The level of the conflict must have just one decision. */
  void learn(Reason conflict, int level) {
    marks.reserve(log.size);
    earlier.clear();
    pending = 0;
    addToNogood(conflict, level);
    int event = log.size;
    while (true) {
      do {
        event--;
      } while (!marks.has(event));
      if (--pending == 0) {
        break;
      }
      bump(event);
      explanations.explain(event, marks.need(event), reason);
      addToNogood(reason, level);
    }
    for (int i = 0; i < earlier.size(); i++) {
      bump(earlier.get(i));
    }
    minimizer.minimize(event, earlier);
    build(event);
    marks.clear();
    log.activity.decay();
  }

  private void addToNogood(Reason atoms, int level) {
    log.charge(1 + atoms.size / 2);
    for (int i = 0; i < atoms.size; i++) {
      int event = atoms.events[i];
      if (marks.mark(event, atoms.needs[i])) {
        if (log.levelOf[event] == level) {
          pending++;
        } else {
          earlier.add(event);
        }
      }
    }
  }

  /**
   * Raises the VSIDS score of an event. A bound in a wide domain is scored only if it has a literal
   * already. The cell of a real is never scored, since the search does not branch on it.
   */
  private void bump(int event) {
    if (!log.isBound(event)) {
      log.activity.bump(log.literal[event]);
      return;
    }
    int view = log.view[event];
    if (log.isCell(view)) {
      return;
    }
    long need = marks.need(event);
    LiteralTable table = requireNonNull(log.variable(view).history()).thresholds;
    int literal =
        table.isDense()
            ? log.literals.ofView(view, need)
            : table.get(isPositiveView(view) ? need : 1 - need);
    if (literal != LiteralTable.ABSENT) {
      log.activity.bump(literal);
    }
  }

  private void build(int implicationPoint) {
    if (levelSeenIn.length <= log.level()) {
      levelSeenIn = new long[2 * log.level() + 1];
    }
    conflicts++;
    clause.clear();
    addNegation(implicationPoint);
    backjumpLevel = 0;
    lbd = 1;
    for (int i = 0; i < earlier.size(); i++) {
      int event = earlier.get(i);
      int level = log.levelOf[event];
      lbd += levelSeenIn[level] == conflicts ? 0 : 1;
      levelSeenIn[level] = conflicts;
      addNegation(event);
      if (level > backjumpLevel) {
        backjumpLevel = level;
        int latest = clause.last();
        clause.set(clause.size() - 1, clause.get(1));
        clause.set(1, latest);
      }
    }
  }

  private void addNegation(int event) {
    int known = log.literals.inUse();
    int literal = explanations.eventLiteral(event, marks.need(event));
    if ((clause.isEmpty() || log.literals.inUse() > known)
        && !(log.isBound(event) && log.isCell(log.view[event]))) {
      log.activity.bump(literal);
    }
    clause.add(negate(literal));
  }

  /**
   * Final conflict analysis: adds the assumptions that a conflict rests on to a core. The payload
   * of an assumption is its position among the assumptions.
   */
  void collectCore(Reason conflict, UnsatCore core) {
    marks.reserve(log.size);
    addToNogood(conflict, -1);
    for (int event = log.size - 1; event >= log.rootSize; event--) {
      if (marks.has(event) && log.causeOf[event] == EventLog.DECISION) {
        core.add(log.payloadOf[event], explanations.eventLiteral(event, marks.need(event)));
      } else if (marks.has(event)) {
        bump(event);
        explanations.explain(event, marks.need(event), reason);
        addToNogood(reason, -1);
      }
    }
    earlier.clear();
    marks.clear();
  }
}
