/**
 * The presolve of lazy clause generation. It restates the open constraints of a store as clauses
 * and linear inequalities, simplifies those, and loads them into the learner. Reductions that lose
 * solutions are made only if one solution or an optimum is wanted. Start at {@link
 * dev.trestle.fd.flat.Presolved}.
 *
 * <ul>
 *   <li>{@code Presolved}: runs the steps in order, and undoes them at a leaf
 *   <li>{@code Restatable}, {@code FlatModel}, {@code Terms}, {@code Reification}, {@code
 *       CutGenerator}: how a propagator states its constraint
 *   <li>{@code Channels}: redundant clauses that pass on single values
 *   <li>{@code Equivalences}: equivalent-literal substitution
 *   <li>{@code Polarity}: half reification and pure literals
 *   <li>{@code Loader}: picks the cheapest form for each constraint
 *   <li>{@code Probing}: failed-literal probing
 *   <li>{@code ObjectiveSum}: the objective as a sum of terms
 *   <li>{@code Transcript}: checks that two threads have presolved alike
 * </ul>
 */
package dev.trestle.fd.flat;
