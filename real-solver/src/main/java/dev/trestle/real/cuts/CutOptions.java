package dev.trestle.real.cuts;

/**
 * Tuning values for finding and selecting cuts. None bears on whether a cut is valid.
 *
 * <p>A default that names no source was tuned by trial on MIPLIB 3.
 *
 * @param maxAggregatedRows the most rows that are added up for one MIR cut. More finds cuts on
 *     longer paths, which are denser. The default is that of Marchand and Wolsey (2001).
 * @param maxMixedRows the most rows on the path of one mixing cut. More covers more periods of a
 *     lot-sizing model, and takes longer.
 * @param maxStartSlack a row starts an aggregation only if the point is this near to it. More tries
 *     more rows.
 * @param maxDivisors how many coefficients MIR tries as the divisor of a row. More finds deeper
 *     cuts, and takes longer.
 * @param minFraction how far from whole a value must be to be rounded. More gives fewer cuts, with
 *     tamer coefficients.
 * @param maxGomoryRows the most rows of the tableau that one round tries. Each costs a solve with
 *     the basis.
 * @param maxGomoryDensity the part of all variables that a Gomory cut may have, beyond a fixed few.
 *     More keeps more cuts, which slow every later pivot.
 * @param maxZeroHalfRows the most rows in the elimination modulo 2, whose time grows with their
 *     square.
 * @param maxZeroHalfCuts the most sums of rows that one round turns into zero-half cuts. More gives
 *     selection more to choose from.
 * @param maxZeroHalfSlack the greatest slack of a row in a zero-half cut. More admits rows that
 *     give shallower cuts.
 * @param maxZeroHalfDensity like {@code maxGomoryDensity}, for zero-half cuts.
 * @param maxSelected the most cuts that one round adds to the LP. More raises the bound in fewer
 *     rounds, each of them slower.
 * @param minEfficacy the least distance from the point to a selected cut. More keeps fewer, deeper
 *     cuts.
 * @param maxParallelism the greatest cosine between two selected cuts. More keeps more cuts that
 *     are alike.
 */
public record CutOptions(
    int maxAggregatedRows,
    int maxMixedRows,
    double maxStartSlack,
    int maxDivisors,
    double minFraction,
    int maxGomoryRows,
    double maxGomoryDensity,
    int maxZeroHalfRows,
    int maxZeroHalfCuts,
    double maxZeroHalfSlack,
    double maxZeroHalfDensity,
    int maxSelected,
    double minEfficacy,
    double maxParallelism) {
  public static final CutOptions DEFAULT =
      new CutOptions(
          /* maxAggregatedRows= */ 6,
          /* maxMixedRows= */ 16,
          /* maxStartSlack= */ 0.1,
          /* maxDivisors= */ 8,
          /* minFraction= */ 0.01,
          /* maxGomoryRows= */ 200,
          /* maxGomoryDensity= */ 0.1,
          /* maxZeroHalfRows= */ 2000,
          /* maxZeroHalfCuts= */ 50,
          /* maxZeroHalfSlack= */ 0.2,
          /* maxZeroHalfDensity= */ 0.25,
          /* maxSelected= */ 1000,
          /* minEfficacy= */ 1e-5,
          /* maxParallelism= */ 0.5);
}
