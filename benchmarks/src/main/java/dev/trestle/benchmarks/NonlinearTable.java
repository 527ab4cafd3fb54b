package dev.trestle.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.trestle.RealExpr;
import dev.trestle.Result;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Models that mix integers with smooth terms, each as a whole process. */
public final class NonlinearTable {
  private static final int MAX_SECONDS = 30;

  private NonlinearTable() {}

  private static Map<String, Function<NonlinearModels, RealExpr>> cases() {
    Map<String, Function<NonlinearModels, RealExpr>> cases = new LinkedHashMap<>();
    cases.put("portfolio-30", models -> models.portfolio(30, false));
    cases.put("portfolio-80", models -> models.portfolio(80, false));
    cases.put("covariance-30", models -> models.portfolio(30, true));
    cases.put("covariance-80", models -> models.portfolio(80, true));
    cases.put("commitment-5x6", models -> models.commitment(5, 6));
    cases.put("commitment-10x24", models -> models.commitment(10, 24));
    cases.put("depots-linear", models -> models.depots(30, 200, false));
    cases.put("depots-product", models -> models.depots(30, 200, true));
    cases.put("transport-30x200", models -> models.transport(30, 200));
    cases.put("job-shop-10", models -> models.jobShop(10));
    cases.put("layout-6", models -> models.layout(6));
    cases.put("pooling-6x4", models -> models.pooling(6, 4));
    cases.put("scale-8x20", models -> models.scale(8, 20));
    return cases;
  }

  /** Solves the case with a name. */
  public static void main(String[] arguments) {
    NonlinearModels models = new NonlinearModels();
    RealExpr cost = requireNonNull(cases().get(arguments[0])).apply(models);
    models.model.setTimeLimit(Duration.ofSeconds(MAX_SECONDS));

    Result result = models.model.minimize(cost);
    System.out.printf(
        Locale.ROOT,
        "%s %.10g%n",
        result.status(),
        result.objective().map(Number::doubleValue).orElse(Double.NaN));
  }

  static void print() {
    ResultTable table = new ResultTable("Model", "Result", "Objective", "Seconds");
    for (String name : cases().keySet()) {
      Launch.Timed run =
          Launch.java("2g", NonlinearTable.class.getName(), name).run(2 * MAX_SECONDS);
      List<String> words =
          run.stopped() ? List.of("stopped", "") : List.of(run.output().split(" ", 2));
      table.row(name, words.get(0).toLowerCase(Locale.ROOT), words.get(1), run.cell());
    }
  }
}
