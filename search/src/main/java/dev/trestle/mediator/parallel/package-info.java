/**
 * Shares a search among threads or machines: {@code Explorer}s search parts of it, post to a {@code
 * SharedIncumbent}, and are set to work by a {@code SearchExecutor} such as {@code Threads}.
 *
 * <p>The package belongs to the search. It keeps its older name, as {@code
 * dev.trestle.mediator.access} does, because test harnesses outside the project import both.
 */
package dev.trestle.mediator.parallel;
