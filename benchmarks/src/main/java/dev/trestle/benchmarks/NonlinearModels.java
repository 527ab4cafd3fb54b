package dev.trestle.benchmarks;

import dev.trestle.Globals;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.IntervalVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Seeded models that mix integers with smooth terms. Each method returns what is to be minimised.
 */
final class NonlinearModels {
  final Model model = new Model();

  private final Random random = new Random(5);

  /** The least variance of three factors for a return, with a quarter of the assets at most. */
  RealExpr portfolio(int assets, boolean asMatrix) {
    List<RealVar> weights = model.realVars("w", assets, 0, 0.6);
    List<IntVar> held = model.intVars("held", assets, 0, 1);
    List<RealExpr> risk = new ArrayList<>();
    for (int i = 0; i < assets; i++) {
      model.post(weights.get(i).le(held.get(i).toReal().times(0.6)));
      model.post(weights.get(i).ge(held.get(i).toReal().times(0.02)));
      risk.add(weights.get(i).pow(2).times(10 + random.nextInt(60)).divide(1000));
    }
    for (int factor = 0; factor < 3; factor++) {
      List<Integer> loads = random.ints(assets, -5, 25).boxed().toList();
      RealExpr exposure = RealExpr.weightedSum(loads, weights).divide(100);
      for (int i = 0; asMatrix && i < assets * assets; i++) {
        risk.add(
            weights
                .get(i / assets)
                .times(weights.get(i % assets))
                .times(loads.get(i / assets) * loads.get(i % assets))
                .divide(10_000));
      }
      risk.add(asMatrix ? RealExpr.of(0) : exposure.pow(2));
    }
    model.post(RealExpr.sum(weights).eq(1));
    model.post(RealExpr.weightedSum(random.ints(assets, 20, 140).boxed().toList(), weights).ge(90));
    model.post(IntExpr.sum(held).le(assets / 4));
    return RealExpr.sum(risk);
  }

  /**
   * Power plants with quadratic fuel costs, a price for each start, and a least run of two hours.
   */
  RealExpr commitment(int plants, int hours) {
    List<RealExpr> costs = new ArrayList<>();
    RealExpr[] supply = new RealExpr[hours];
    Arrays.fill(supply, RealExpr.of(0));
    int capacity = 0;
    for (int plant = 0; plant < plants; plant++) {
      int most = 80 + random.nextInt(320);
      int idle = 300 + random.nextInt(700);
      int price = 16 + random.nextInt(12);
      int curvature = 2 + random.nextInt(20);
      capacity += most;
      List<IntVar> on = model.intVars("on", hours, 0, 1);
      for (int t = 0; t < hours; t++) {
        RealVar power = model.realVar("power", 0, most);
        model.post(on.get(t).eq(0).implies(power.le(0)));
        model.post(power.ge(on.get(t).toReal().times(most / 4)));
        supply[t] = supply[t].plus(power);
        costs.add(
            power
                .pow(2)
                .times(curvature)
                .divide(1000)
                .plus(power.times(price))
                .plus(on.get(t).times(idle)));
        if (t > 0) {
          IntVar start = model.intVar("start", 0, 1);
          model.post(start.ge(on.get(t).minus(on.get(t - 1))));
          model.post(on.get(Math.min(t + 1, hours - 1)).ge(start));
          costs.add(start.toReal().times(2 * idle));
        }
      }
    }
    for (int t = 0; t < hours; t++) {
      model.post(supply[t].eq(Math.round(capacity * (0.55 + 0.3 * Math.sin(t * 0.7)))));
    }
    return RealExpr.sum(costs);
  }

  /** Capacitated depots. With a product, overtime at a price that rises with it adds capacity. */
  RealExpr depots(int sites, int customers, boolean withProduct) {
    List<IntVar> open = model.intVars("open", sites, 0, 1);
    int[] demand = random.ints(customers, 5, 36).toArray();
    int[] places = random.ints(2L * customers, 0, 100).toArray();
    RealVar hours = model.realVar("hours", 0, 40);
    RealVar crew = model.realVar("crew", 0, 80);
    List<RealExpr> costs = new ArrayList<>(List.of(hours.times(12), crew.times(7)));
    RealExpr[] served = new RealExpr[customers];
    Arrays.fill(served, RealExpr.of(0));
    for (int site = 0; site < sites; site++) {
      int x = random.nextInt(100);
      int y = random.nextInt(100);
      List<RealExpr> load = new ArrayList<>();
      for (int c = 0; c < customers; c++) {
        RealVar share = model.realVar("share", 0, 1);
        model.post(share.le(open.get(site)));
        served[c] = served[c].plus(share);
        load.add(share.times(demand[c]));
        costs.add(
            share.times(
                Math.round(Math.hypot(x - places[2 * c], y - places[2 * c + 1]) * demand[c] / 5)));
      }
      RealExpr extra =
          site % 2 == 1 ? RealExpr.of(0) : withProduct ? hours.times(crew) : crew.times(5);
      model.post(
          RealExpr.sum(load)
              .le(extra.plus(open.get(site).times((30 + random.nextInt(60)) * customers / sites))));
      costs.add(open.get(site).toReal().times(600 + random.nextInt(900)));
    }
    Arrays.stream(served).forEach(total -> model.post(total.eq(1)));
    return RealExpr.sum(costs);
  }

  /** A job shop whose makespan shrinks with the speed of the line, which costs its square. */
  RealExpr jobShop(int size) {
    List<List<IntervalVar>> machines =
        Stream.<List<IntervalVar>>generate(ArrayList::new).limit(size).toList();
    IntVar makespan = model.intVar("makespan", 0, 100L * size * size);
    for (int job = 0; job < size; job++) {
      List<List<IntervalVar>> route = new ArrayList<>(machines);
      Collections.shuffle(route, random);
      IntExpr ready = IntExpr.of(0);
      for (List<IntervalVar> machine : route) {
        IntervalVar task = model.intervalVar("task", 0, 100L * size * size, 1 + random.nextInt(99));
        model.post(task.start().ge(ready));
        machine.add(task);
        ready = task.end();
      }
      model.post(makespan.ge(ready));
    }
    machines.forEach(tasks -> model.post(Globals.noOverlap(tasks)));
    RealVar speed = model.realVar("speed", 0.5, 3);
    return makespan.toReal().divide(speed).plus(speed.pow(2).times(100));
  }

  /**
   * Machines go to different cells of a hall, each anywhere in its cell, with short pipes between.
   */
  RealExpr layout(int machines) {
    List<IntVar> cells = model.intVars("cell", machines, 1, 9);
    List<RealVar> x = model.realVars("x", machines, 0, 30);
    List<RealVar> y = model.realVars("y", machines, 0, 30);
    model.post(Globals.allDifferent(cells));
    List<RealExpr> pipes = new ArrayList<>();
    for (int i = 0; i < machines; i++) {
      for (int cell = 0; cell < 9; cell++) {
        model.post(
            cells
                .get(i)
                .eq(cell + 1)
                .implies(
                    x.get(i)
                        .between(cell % 3 * 12, cell % 3 * 12 + 6)
                        .and(y.get(i).between(cell / 3 * 12, cell / 3 * 12 + 6))));
      }
      pipes.add(distance(x.get(i).minus(random.nextInt(30)), y.get(i).plus(1 + random.nextInt(5))));
      if (i > 0) {
        int other = random.nextInt(i);
        pipes.add(
            distance(x.get(i).minus(x.get(other)), y.get(i).minus(y.get(other)))
                .times(1 + random.nextInt(3)));
      }
    }
    return RealExpr.sum(pipes);
  }

  private static RealExpr distance(RealExpr x, RealExpr y) {
    return x.pow(2).plus(y.pow(2)).sqrt();
  }

  /** Haverly's pooling with two pools, where each pipe from a source has a fixed cost. */
  RealExpr pooling(int sources, int products) {
    List<RealExpr> costs = new ArrayList<>();
    int[] sulphur = random.ints(sources, 5, 35).toArray();
    RealExpr[] made = new RealExpr[products];
    RealExpr[] content = new RealExpr[products];
    Arrays.fill(made, RealExpr.of(0));
    Arrays.fill(content, RealExpr.of(0));
    for (int pool = 0; pool < 2; pool++) {
      RealVar quality = model.realVar("quality", 5, 35);
      List<RealVar> in = model.realVars("in", sources, 0, 150);
      List<RealVar> out = model.realVars("out", products, 0, 200);
      for (int s = 0; s < sources; s++) {
        IntVar pipe = model.intVar("pipe", 0, 1);
        model.post(in.get(s).le(pipe.times(150)));
        costs.add(in.get(s).times(20 - sulphur[s] / 2).plus(pipe.times(50 + random.nextInt(100))));
      }
      List<RealExpr> carried = out.stream().map(quality::times).toList();
      model.post(RealExpr.sum(in).eq(RealExpr.sum(out)));
      model.post(
          RealExpr.weightedSum(Arrays.stream(sulphur).boxed().toList(), in)
              .eq(RealExpr.sum(carried)));
      for (int p = 0; p < products; p++) {
        made[p] = made[p].plus(out.get(p));
        content[p] = content[p].plus(carried.get(p));
      }
    }
    for (int p = 0; p < products; p++) {
      int allowed = 10 + random.nextInt(20);
      model.post(made[p].le(100 + random.nextInt(100)));
      model.post(content[p].le(made[p].times(allowed)));
      costs.add(made[p].times(allowed / 2 - 23));
    }
    return RealExpr.sum(costs);
  }

  /** No integers: transport, where overtime adds to what every other plant can ship. */
  RealExpr transport(int plants, int markets) {
    RealVar hours = model.realVar("hours", 0, 40);
    RealVar crew = model.realVar("crew", 0, 80);
    List<RealExpr> costs = new ArrayList<>(List.of(hours.times(12), crew.times(7)));
    RealExpr[] served = new RealExpr[markets];
    Arrays.fill(served, RealExpr.of(0));
    for (int plant = 0; plant < plants; plant++) {
      RealExpr output = ship(served, 1 + plant % 2 * 10, 90, costs);
      model.post(output.le(hours.times(crew).times(1 - plant % 2).plus(20 * markets / plants)));
    }
    Arrays.stream(served).forEach(total -> model.post(total.eq(10 + random.nextInt(30))));
    return RealExpr.sum(costs);
  }

  /** Adds what one plant ships to each market, and the cost at a drawn price. Returns the total. */
  private RealExpr ship(RealExpr[] served, int leastPrice, int prices, List<RealExpr> costs) {
    List<RealVar> shipped = model.realVars("shipped", served.length, 0, 40);
    for (int market = 0; market < served.length; market++) {
      served[market] = served[market].plus(shipped.get(market));
      costs.add(shipped.get(market).times(leastPrice + random.nextInt(prices)));
    }
    return RealExpr.sum(shipped);
  }

  /** Plants with economies of scale: a concave cost for what each ships. */
  RealExpr scale(int plants, int markets) {
    List<RealExpr> costs = new ArrayList<>();
    RealExpr[] served = new RealExpr[markets];
    Arrays.fill(served, RealExpr.of(0));
    for (int plant = 0; plant < plants; plant++) {
      IntVar built = model.intVar("built", 0, 1);
      RealExpr output = ship(served, 1, 9, costs);
      model.post(output.le(built.times(70L * markets / plants)));
      costs.add(
          output.sqrt().times(20 + random.nextInt(20)).plus(built.times(50 + random.nextInt(100))));
    }
    Arrays.stream(served).forEach(total -> model.post(total.eq(10 + random.nextInt(30))));
    return RealExpr.sum(costs);
  }
}
