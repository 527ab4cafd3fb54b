package dev.trestle.examples;

import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Solution;
import java.util.List;

/** Which capacitor charges to 99% in half a second to a second? The same as ecircuit.toy. */
public final class Circuit {
  private Circuit() {}

  /** The capacitances, in 0.1 uF, that work with the first resistor given in ohms. */
  static List<Long> capacitors(long firstResistor) {
    Model model = new Model();
    RealExpr first = RealExpr.of(firstResistor);
    RealVar second = model.realVar("second", firstResistor, 4 * firstResistor);
    RealVar parallel = model.realVar("parallel", 50_000, 80_000);
    model.post(parallel.eq(first.times(second).divide(first.plus(second))));

    IntVar capacitor = model.intVar("capacitor", new long[] {10, 25, 50, 100, 200, 500});

    RealVar time = model.realVar("time", 0.5, 1);
    RealVar error = model.realVar("error", -0.001, 0.001);
    RealExpr timeConstant = parallel.times(model.bridge(capacitor)).divide(10_000_000);
    model.post(time.eq(RealExpr.of(0.01).ln().negate().times(timeConstant).plus(error)));

    return model
        .solutions()
        .filter(Solution::isProved)
        .map(solution -> solution.value(capacitor))
        .toList();
  }

  public static void main(String[] arguments) {
    System.out.println(capacitors(100_000));
  }
}
