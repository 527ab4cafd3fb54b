/**
 * Cutting planes for a point of a linear programme. Each is valid as computed: every rounding goes
 * toward a weaker cut.
 *
 * <ul>
 *   <li>{@code Separator}: one way to find cuts, as a plug-in. Start here.
 *   <li>{@code CutRound}: runs separators at one {@code Point} and collects their {@code Cut}s.
 *   <li>{@code CutSelection}: keeps the deep cuts that are unlike each other.
 *   <li>{@code CoverCuts}, {@code ZeroHalfCuts}, {@code GomoryCuts}: the cuts of those names.
 *   <li>{@code OddCycleCuts}, {@code RltCuts}: cuts for the products of 0/1 columns in a {@code
 *       ProductGraph}.
 *   <li>{@code Aggregation}: adds up rows for MIR, flow cover and mixing cuts.
 *   <li>{@code MixedIntegerRounding}, {@code Mixing}: make a cut from one sum, and from a series.
 *   <li>{@code Combination}, {@code VariableBounds}: a safely rounded sum of rows, and the bounds
 *       {@code x <= u y} that replace reals in it.
 *   <li>{@code SafeRounding}: makes the coefficients whole, for cuts and for non-linear planes.
 *   <li>{@code CutOptions}: the tuning values.
 * </ul>
 */
package dev.trestle.real.cuts;
