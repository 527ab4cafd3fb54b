/**
 * A model as one immutable value, which all threads read.
 *
 * <ul>
 *   <li>{@code Problem} holds variables, {@code Rows}, a {@code ClauseList}, global constraints and
 *       an objective. {@code ProblemBuilder} makes one.
 *   <li>{@code Booleans} names the literals, and an {@code Argument} is an operand of a global.
 *   <li>A {@code Restriction} lists fixings. {@code Problem.restrict} applies one and gives a
 *       {@code Reduction}: a smaller problem, with the way back from its solutions.
 *   <li>{@code ConstraintGraph} says which variables each constraint mentions, and the reverse.
 *   <li>A {@code PortableProblem}, with its {@code PortableTerms}, takes one to another process.
 * </ul>
 */
package dev.trestle.search.problem;
