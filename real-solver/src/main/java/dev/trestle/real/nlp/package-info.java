/**
 * Smooth non-linear programmes: their expression graph, its derivatives, a local solver that only
 * suggests, and the proof that a solution lies next to what it suggests.
 */
package dev.trestle.real.nlp;
