/**
 * The floating-point simplex, and the bounds that are safe whatever errors it has made.
 *
 * <ul>
 *   <li>{@code FloatSimplex}: the solver as others use it, with the {@code Ending} of a run. Start
 *       here.
 *   <li>{@code DualSimplex}, {@code PrimalSimplex}: the two methods, on one shared {@code Vertex}.
 *   <li>{@code MethodChoice}, {@code LpMethod}: hands a long solve to an {@code IterativeRun},
 *       whose {@code BasisCrossover} gives the simplex a basis.
 *   <li>{@code Shortlist}: the best candidates to leave the basis.
 *   <li>{@code PivotRow}, {@code RatioTest}: a row of the tableau, and the choice of the column
 *       that enters.
 *   <li>{@code Basis}: the LU factors and their updates. {@code LuElimination} computes them, and
 *       {@code Triangle} solves with them.
 *   <li>{@code Nucleus}: what is not triangular. It is an {@code ActiveMatrix} while it is sparse,
 *       and then a {@code DenseNucleus}.
 *   <li>{@code SafeBound}, {@code SafeRates}: the bound and the reduced costs, with every rounding
 *       allowed for.
 *   <li>{@code Perturbation}: the changes of the costs against ties.
 *   <li>{@code Prober}: trial solves for strong branching.
 *   <li>{@code Scaling}, {@code SparseMatrix}, {@code SparseVector}: scaling and storage.
 * </ul>
 */
package dev.trestle.real.lp;
