package dev.trestle.formats.linear;

import dev.trestle.formats.linear.LinearFile.Bounded;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.formats.linear.LinearFile.Row;
import dev.trestle.formats.solution.Certificate;
import dev.trestle.kernel.Total;
import dev.trestle.number.Rational;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a certificate proves about an MPS or LP file, exactly and without any solver.
 *
 * <p>For any multipliers {@code y}, the objective {@code c x} equals {@code y (A x) + (c - y A) x}.
 * Each row {@code A x} and each column {@code x} lies within its bounds, so the least value of each
 * product is known, and their sum bounds the objective (weak duality). With no objective, a sum
 * above zero is a contradiction (Farkas). Leaving out integrality, sets and other rows only weakens
 * the bound, so nothing that the certificate says has to be trusted.
 *
 * @param isRay whether the certificate is a Farkas ray
 * @param bound no solution has a better objective; for a ray, by how much the rows contradict
 * @param flaw why there is no bound, if there is none
 */
public record DualBound(boolean isRay, @Nullable Rational bound, @Nullable String flaw) {
  public static DualBound of(LinearFile file, Certificate certificate) {
    boolean isRay = certificate.isRay();
    if (isRay && hasCrossedBounds(file)) {
      return new DualBound(isRay, Rational.ONE, null);
    }
    if (!isRay && !(file.objective.isPlain() && file.objectives.isEmpty())) {
      return new DualBound(isRay, null, "they are checked only for one linear objective");
    }
    Rational sign = Rational.of(file.maximize && !isRay ? -1 : 1);
    Map<Bounded, Total> rates = new LinkedHashMap<>();
    Total least = new Total(Rational.ZERO);
    if (!isRay) {
      addColumns(rates, file.objective, sign);
      least.add(sign, file.constant);
    }
    for (Row row : file.rows) {
      Rational multiplier = certificate.multipliers().get(row.name);
      if (multiplier != null && row.isPlain()) {
        rates.put(row, new Total(multiplier.multiply(sign)));
        addColumns(rates, row, multiplier.multiply(sign).negate());
      }
    }
    for (Map.Entry<Bounded, Total> entry : rates.entrySet()) {
      Rational rate = entry.getValue().value();
      Rational end = rate.signum() == 0 ? Rational.ZERO : end(entry.getKey(), -rate.signum());
      if (end == null) {
        String side = rate.signum() > 0 ? "a lower" : "an upper";
        return new DualBound(
            isRay, null, "that needs " + side + " bound on " + entry.getKey().name);
      }
      least.add(end, rate);
    }
    return new DualBound(isRay, least.value().multiply(sign), null);
  }

  /** Whether it proves that the model has no solution. */
  public boolean refutes() {
    return isRay && bound != null && bound.signum() > 0;
  }

  private static void addColumns(Map<Bounded, Total> rates, Row row, Rational multiplier) {
    for (int k = 0; k < row.columns.size(); k++) {
      rates
          .computeIfAbsent(row.columns.get(k), column -> new Total(Rational.ZERO))
          .add(row.factors.get(k), multiplier);
    }
  }

  /** The greatest value for a positive direction, and otherwise the least. Null if it has none. */
  static @Nullable Rational end(Bounded bounds, int direction) {
    if (direction > 0 ? !bounds.hasUpper() : !bounds.hasLower()) {
      return null;
    }
    Rational end = direction > 0 ? bounds.upper : bounds.lower;
    boolean mayBeZero = bounds instanceof Column column && column.semicontinuous;
    return mayBeZero && end.signum() == -direction ? Rational.ZERO : end;
  }

  /** Whether some column or row has no value at all, which needs no multipliers to prove. */
  static boolean hasCrossedBounds(LinearFile file) {
    return Stream.concat(
            file.columns.values().stream().filter(column -> !column.semicontinuous),
            file.rows.stream().filter(Row::isPlain))
        .anyMatch(
            bounds ->
                bounds.lower.compareTo(LinearFile.INFINITY) >= 0
                    || bounds.upper.compareTo(LinearFile.MINUS_INFINITY) <= 0
                    || bounds.lower.compareTo(bounds.upper) > 0);
  }
}
