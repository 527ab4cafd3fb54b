/**
 * The policies of the search that learns: what it decides, when it restarts, and how it shares its
 * work among ways to optimise. Start at {@link dev.trestle.search.lcg.LearningSearch}.
 */
package dev.trestle.search.lcg;
