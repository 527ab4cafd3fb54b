/**
 * Lazy clause generation (Ohrimenko, Stuckey and Codish, 2009): the log of events, their reasons,
 * conflict analysis, clauses, and the search that backjumps. Start at {@link
 * dev.trestle.fd.learning.Learner}.
 */
package dev.trestle.fd.learning;
