/** The classic integer problems, stated once for every solver that is timed. */
package dev.trestle.benchmarks.puzzles;
