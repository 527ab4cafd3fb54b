/**
 * Lazy clause generation (LCG; Ohrimenko, Stuckey and Codish, 2009): conflict-driven clause
 * learning (CDCL) over integer propagators. Start at {@link dev.trestle.fd.learning.Learner}.
 *
 * <p>While a learner is attached, each change of a domain is an <em>event</em> in a log. Nothing is
 * explained until conflict analysis asks, and a bound gets a literal only when a clause needs one,
 * so wide domains cost nothing.
 *
 * <p>Three kinds of {@code int} pass through this package. A <em>literal</em> is a Boolean or its
 * negation ({@code Literals}). A <em>view</em> is an integer variable or its negation ({@code
 * Views}). A <em>term</em> of a sum is a view, or a literal that counts as 0 or 1 ({@code
 * Inequality}).
 *
 * <ul>
 *   <li>{@code Learner}, {@code Restarts}, {@code UnsatCore}: the search loop, its restart limit,
 *       and its result under assumptions
 *   <li>{@code EventLog}, {@code History}: the events of the search, and those of one variable
 *   <li>{@code Literals}, {@code LiteralTable}, {@code Views}, {@code Atom}: literals, views, and
 *       what they say
 *   <li>{@code Explainer}, {@code Explanations}, {@code Reason}, {@code SumReason}, {@code
 *       StoredReasons}: why an event happened
 *   <li>{@code Analysis}, {@code Marks}, {@code Minimizer}: 1-UIP conflict analysis and clause
 *       minimisation
 *   <li>{@code Activity}: VSIDS and phase saving
 *   <li>{@code Clauses}, {@code ClauseDeletion}: watched literals, and the reduction of the clause
 *       database by LBD
 *   <li>{@code Inequality}, {@code Inequalities}, {@code Differences}: linear and difference
 *       constraints
 *   <li>{@code LogReader}, {@code Occurrences}, {@code RoundCounter}: what the propagators of
 *       clauses, inequalities and differences share
 *   <li>{@code Lookahead}: the bounds that a literal implies
 *   <li>{@code PortableLiteral}: a literal that can pass between threads
 *   <li>{@code CdclOptions}: the tuning values
 * </ul>
 */
package dev.trestle.fd.learning;
