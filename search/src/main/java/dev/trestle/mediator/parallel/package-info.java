/**
 * Shares a search among threads or machines: {@code Explorer}s search parts of it, post to a {@code
 * SharedIncumbent}, and are set to work by a {@code SearchExecutor} such as {@code Threads}.
 *
 * <ul>
 *   <li>A depth-first search is cut into {@code Prefix}es by the {@code Splitter}.
 *   <li>A search that learns is a {@code PortfolioMember}. In a {@code ThreadPortfolio} the members
 *       share all that they find at once.
 *   <li>A {@code RoundMember} shares only between rounds, through a {@code Coordinator}. The {@code
 *       RepeatablePortfolio} and the cluster work that way.
 * </ul>
 *
 * <p>The package belongs to the search. It keeps its older name, as {@code
 * dev.trestle.mediator.access} does, because test harnesses outside the project import both.
 */
package dev.trestle.mediator.parallel;
