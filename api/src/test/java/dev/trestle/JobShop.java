package dev.trestle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A random job shop in two formulations. Each returns the makespan. */
final class JobShop {
  private static final int LONGEST = 40;

  /** By job and machine. */
  private final long[][] durations;

  /** For each job, its machines in order. */
  private final List<List<Integer>> routes = new ArrayList<>();

  private final int jobs;
  private final int machines;
  private final long horizon;

  JobShop(long seed, int jobs, int machines) {
    this.jobs = jobs;
    this.machines = machines;
    horizon = (long) jobs * machines * LONGEST;
    Random random = new Random(seed);
    durations = new long[jobs][];
    for (int job = 0; job < jobs; job++) {
      durations[job] = random.longs(machines, 1, LONGEST + 1).toArray();
      routes.add(new ArrayList<>(IntStream.range(0, machines).boxed().toList()));
      Collections.shuffle(routes.get(job), random);
    }
  }

  IntVar postOnIntegers(Model model) {
    IntVar makespan = model.intVar("makespan", 0, horizon);
    List<List<IntVar>> starts = new ArrayList<>();
    for (int job = 0; job < jobs; job++) {
      starts.add(model.intVars("job" + job, machines, 0, horizon));
      IntExpr end = IntExpr.of(0);
      for (int machine : routes.get(job)) {
        model.post(starts.get(job).get(machine).ge(end));
        end = starts.get(job).get(machine).plus(durations[job][machine]);
      }
      model.post(makespan.ge(end));
    }
    for (int machine = 0; machine < machines; machine++) {
      List<IntVar> queue = new ArrayList<>();
      List<IntExpr> lengths = new ArrayList<>();
      for (int job = 0; job < jobs; job++) {
        queue.add(starts.get(job).get(machine));
        lengths.add(IntExpr.of(durations[job][machine]));
      }
      model.post(Globals.serialized(queue, lengths));
    }
    return makespan;
  }

  /** The durations are whole, so the optimum is that of the integers. */
  RealVar postOnReals(Model model) {
    RealVar makespan = model.realVar("makespan", 0, horizon);
    List<List<RealVar>> starts = new ArrayList<>();
    for (int job = 0; job < jobs; job++) {
      starts.add(model.realVars("job" + job, machines, 0, horizon));
      RealExpr end = RealExpr.of(0);
      for (int machine : routes.get(job)) {
        RealVar start = starts.get(job).get(machine);
        model.post(start.ge(end));
        end = start.plus(durations[job][machine]);
        for (int other = 0; other < job; other++) {
          RealVar rival = starts.get(other).get(machine);
          model.post(end.le(rival).or(rival.plus(durations[other][machine]).le(start)));
        }
      }
      model.post(makespan.ge(end));
    }
    return makespan;
  }
}
