package example;

import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealVar;

/** Prints how many trucks carry 31 tonnes. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Model model = new Model();
    IntVar trucks = model.intVar("trucks", 0, 20);
    RealVar fleet = model.bridge(trucks);
    model.post(fleet.times(7.5).ge(31));
    System.out.println(model.minimize(fleet).value(trucks));
  }
}
