package dev.trestle.cluster;

import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.RoundMember;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * The function of the tasks of one round of a {@link SparkPortfolio}. Spark decides where a task
 * runs, so all are alike: each attends to one of the members that live where it lands.
 *
 * @param search tells this search from all others
 * @param number counts the rounds
 * @param places all the members that are to run; any other stops
 */
record PortfolioRound(
    String search,
    long number,
    Broadcast<Blueprint> blueprint,
    Broadcast<List<PortfolioRound.Place>> places,
    Aim aim,
    boolean maximize,
    Duration length)
    implements Function<Integer, PortfolioRound.Outcome> {
  /**
   * One member.
   *
   * @param host names the process that it lives in
   * @param since the round in which it starts, which tells it from an earlier one of its number
   * @param members how many there were then
   */
  record Place(String host, int member, int members, long since, RoundMember.Briefing briefing)
      implements Serializable {}

  /**
   * What a task returns.
   *
   * @param member 0 if it has attended to none
   * @param isVacant whether it had a core to itself, and no member for it
   * @param fault what the member has thrown, which another try would only repeat
   */
  record Outcome(
      String host,
      int member,
      RoundMember.@Nullable Report report,
      boolean isVacant,
      @Nullable Throwable fault)
      implements Serializable {}

  @Override
  public Outcome call(Integer unused) throws InterruptedException {
    return MemberHost.of(search).attend(this);
  }
}
