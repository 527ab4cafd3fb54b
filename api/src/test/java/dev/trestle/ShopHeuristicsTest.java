package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tasks on machines, in the forms that users write them. */
class ShopHeuristicsTest {
  private static final String TABU = "shop tabu search";
  private static final String ANNEALING = "sequence annealing";
  private static final int HORIZON = 500;

  private final Random random = new Random(3);
  private final Model model = new Model();
  private final List<Object> decisions = new ArrayList<>();
  private final List<IntExpr> jobEnds = new ArrayList<>();
  private final List<List<IntervalVar>> machines =
      Stream.<List<IntervalVar>>generate(ArrayList::new).limit(4).toList();

  private IntVar decision(long min, long max) {
    IntVar variable = model.intVar("x" + decisions.size(), min, max);
    decisions.add(variable);
    return variable;
  }

  private SchedulingRun run(RealExpr cost) {
    return new SchedulingRun(model, cost, decisions);
  }

  private RealExpr makespan() {
    return jobEnds.stream().reduce(IntExpr::max).orElseThrow().toReal();
  }

  private void addJobs(int count) {
    for (int job = 0; job < count; job++) {
      List<List<IntervalVar>> route = new ArrayList<>(machines);
      Collections.shuffle(route, random);
      IntExpr ready = IntExpr.of(random.nextInt(5));
      for (List<IntervalVar> machine : route) {
        IntervalVar task = IntervalVar.of(decision(0, HORIZON), 1 + random.nextInt(20));
        model.post(task.start().ge(ready));
        machine.add(task);
        ready = task.end();
      }
      jobEnds.add(ready);
    }
  }

  private void postMachines() {
    machines.forEach(tasks -> model.post(Globals.noOverlap(tasks)));
  }

  private void postPairs(boolean hasSetups) {
    for (List<IntervalVar> tasks : machines) {
      for (int i = 0; i < tasks.size(); i++) {
        for (IntervalVar other : tasks.subList(0, i)) {
          IntervalVar task = tasks.get(i);
          // Setups of 2 or 3 keep to the triangle inequality.
          long forth = hasSetups ? 2 + random.nextInt(2) : 0;
          long back = hasSetups ? 2 + random.nextInt(2) : 0;
          model.post(
              task.end().plus(forth).le(other.start()).or(other.end().plus(back).le(task.start())));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aJobShop(boolean inPairs) {
    addJobs(7);
    if (inPairs) {
      postPairs(false);
    } else {
      postMachines();
    }
    run(makespan()).assertOptimal(TABU);
  }

  @Test
  void aJobShopWithADeadlineAndNoObjective() {
    addJobs(7);
    postMachines();
    long least = model.minimize(makespan()).objective().orElseThrow().numerator().longValue();
    jobEnds.forEach(end -> model.post(end.le(least)));
    run(null).assertReaches(TABU, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"alternatives", "own starts", "demands", "machine numbers"})
  void aFlexibleJobShop(String form) {
    for (int job = 0; job < 4; job++) {
      IntExpr ready = IntExpr.of(0);
      for (int step = 0; step < 3; step++) {
        IntVar start = decision(0, HORIZON);
        model.post(start.ge(ready));
        ready = start.plus(chooseMachine(form, start, random.longs(3, 2, 15).toArray()));
      }
      jobEnds.add(ready);
    }
    for (List<IntervalVar> tasks : machines.subList(0, 3)) {
      model.post(
          form.equals("demands") || form.equals("machine numbers")
              ? Globals.cumulative(
                  tasks.stream().map(IntervalVar::start).toList(),
                  tasks.stream().map(IntervalVar::size).toList(),
                  tasks.stream().map(IntervalVar::presence).toList(),
                  IntExpr.of(1))
              : Globals.noOverlap(tasks));
    }
    run(makespan()).assertOptimal(TABU);
  }

  /** Returns the duration. */
  private IntExpr chooseMachine(String form, IntVar start, long[] lengths) {
    String name = "task" + decisions.size();
    List<IntervalVar> options = new ArrayList<>();
    for (int m = 0; m < lengths.length; m++) {
      IntVar own = form.equals("own starts") ? model.intVar(name + "at" + m, 0, HORIZON) : start;
      BoolVar isChosen = model.boolVar(name + "on" + m);
      decisions.add(isChosen);
      options.add(IntervalVar.of(own, lengths[m]).presentIf(isChosen));
      machines.get(m).add(options.get(m));
    }
    List<IntExpr> chosen = options.stream().map(IntervalVar::presence).toList();
    if (form.equals("demands")) {
      model.post(IntExpr.sum(chosen).eq(1));
      return Globals.scalarProduct(IntExpr.listOf(lengths), chosen);
    }
    IntVar length = model.intVar(name, 0, HORIZON);
    if (form.equals("machine numbers")) {
      IntVar machine = decision(1, lengths.length);
      model.post(Globals.element(machine, IntExpr.listOf(lengths), length));
      IntStream.range(0, lengths.length)
          .forEach(m -> model.post(chosen.get(m).eq(1).iff(machine.eq(m + 1))));
    } else {
      model.post(Globals.alternative(IntervalVar.of(start, length), options));
    }
    return length;
  }

  @Test
  void setupTimesThatDependOnTheOrder() {
    addJobs(5);
    postPairs(true);
    run(makespan()).assertOptimal(ANNEALING);
  }

  @Test
  void weightedTardiness() {
    addJobs(6);
    postMachines();
    List<IntExpr> fines =
        jobEnds.stream().map(end -> end.minus(50).max(0).times(1 + random.nextInt(4))).toList();
    run(IntExpr.sum(fines).toReal()).assertOptimal(ANNEALING);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void earlinessAndTardinessOnOneMachine(boolean asEquation) {
    List<RealExpr> costs = new ArrayList<>();
    for (int job = 0; job < 7; job++) {
      IntervalVar task = IntervalVar.of(decision(0, HORIZON), 2 + random.nextInt(9));
      machines.get(0).add(task);
      RealExpr lateness = task.end().toReal().minus(30.25 + random.nextInt(20));
      RealVar early = model.realVar("early" + job, 0, 1000);
      RealVar late = model.realVar("late" + job, 0, 1000);
      model.post(asEquation ? lateness.eq(late.minus(early)) : lateness.le(late));
      model.post(asEquation ? late.ge(0) : lateness.plus(early).ge(0));
      costs.add(early.times(1 + random.nextInt(2)).plus(late.times(2 + random.nextInt(3))));
    }
    model.post(Globals.noOverlap(machines.get(0)));
    run(RealExpr.sum(costs)).assertOptimal(ANNEALING);
  }

  @Test
  void landingsInRealTimeOnTwoRunways() {
    List<RealVar> times = new ArrayList<>();
    List<IntVar> runways = new ArrayList<>();
    List<RealExpr> costs = new ArrayList<>();
    for (int plane = 0; plane < 8; plane++) {
      double target = 20 + random.nextInt(60) / 4.0;
      RealVar time = model.realVar("lands" + plane, target - 5, target + 12);
      IntVar runway = decision(1, 2);
      for (int other = 0; other < plane; other++) {
        model.post(
            runway
                .ne(runways.get(other))
                .or(time.plus(4.5 + plane % 3).le(times.get(other)))
                .or(times.get(other).plus(4.5 + other % 3).le(time)));
      }
      times.add(time);
      runways.add(runway);
      costs.add(time.minus(target).abs().times(1 + plane % 3));
    }
    decisions.addAll(times);
    run(RealExpr.sum(costs)).assertOptimal(ANNEALING);
  }

  @Test
  void aConstraintThatItIsBlindToNeverGivesAFalseSolution() {
    addJobs(5);
    postMachines();
    model.post(IntExpr.sum(jobEnds).ge(1500));
    SchedulingRun run = run(makespan());
    assertEquals(Double.POSITIVE_INFINITY, run.run(TABU, 0));
    assertTrue(run.rejections > 0 && run.rejections <= 6);
  }

  @Test
  void aModelWithoutTasksGetsNoWorker() {
    List<IntVar> queens = model.intVars("queen", 8, 1, 8);
    model.post(Globals.allDifferent(queens));
    model.post(queens.get(0).lt(queens.get(1)).or(queens.get(2).lt(queens.get(3))));
    assertEquals(List.of(), run(IntExpr.sum(queens).toReal()).names());
  }
}
