/** What all solvers share: the trail, the propagation queue, depth-first search and limits. */
package dev.trestle.kernel;
