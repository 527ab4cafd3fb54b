/**
 * Global constraints as formulas. Each definition validates its arguments, posts propagators, and
 * gives its meaning as a decomposition, which serves under a negation and checks solutions. Start
 * at {@link dev.trestle.model.constraint.GlobalDefinition}.
 *
 * <ul>
 *   <li>{@code Global}, {@code GlobalDefinition}, {@code Catalogue}, {@code Ints}: the formula, the
 *       base of all definitions, their list, and shared helpers
 *   <li>{@code AllDifferent}, {@code AllDifferentExcept}, {@code Exactly}, {@code
 *       GlobalCardinality}, {@code NValue}, {@code BinPacking}: counting
 *   <li>{@code ElementOf}, {@code RealElement}, {@code TableConstraint}, {@code Automaton}, {@code
 *       ListExtremum}: lookups, tables and extremes
 *   <li>{@code InversePermutations}, {@code Circuit}, {@code Subcircuit}, {@code Routes}, {@code
 *       RouteTimes}: permutations and routes
 *   <li>{@code Serialized}, {@code Cumulative}, {@code Diffn}, {@code GroundTasks}: scheduling and
 *       packing
 *   <li>{@code LexicalOrder}, {@code ValuePrecedence}: symmetry breaking
 *   <li>{@code OrderedSets}, {@code PiecewiseLinear}: SOS1, SOS2 and piecewise-linear functions
 *   <li>{@code InRange}, {@code Opaque}: users' indexicals and propagators
 * </ul>
 */
package dev.trestle.model.constraint;
