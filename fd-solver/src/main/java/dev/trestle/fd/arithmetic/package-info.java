/**
 * Propagators for sums, products and the other integer functions. Posting normalises a constraint
 * and picks a propagator by its shape. Where overflow is possible it picks a wide one, which
 * computes with big integers and replaces itself once the bounds have shrunk.
 *
 * <ul>
 *   <li>{@code Linears}, {@code IntFunctions}, {@code Membership}: post constraints
 *   <li>{@code Linear}, {@code LinearSum}, {@code ShortSum}, {@code Plus}, {@code Precedence},
 *       {@code Disequation}: linear constraints
 *   <li>{@code ReifiedLinear}, {@code ReifiedOffset}, {@code ReifiedPrecedence}, {@code
 *       RangeMembership}: reified constraints
 *   <li>{@code Product}, {@code BooleanTimes}, {@code Square}, {@code Absolute}, {@code Extremum},
 *       {@code SameSign}, {@code Ternary}: non-linear functions
 *   <li>{@code WidePropagator}, {@code WideLinear}, {@code WideProduct}, {@code WideAbsolute},
 *       {@code WideExtremum}, {@code Exponentiation}: the same on integers of any size
 * </ul>
 */
package dev.trestle.fd.arithmetic;
