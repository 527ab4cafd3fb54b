/**
 * Takes a model that is piecewise linear in its reals apart: into formulas on integers, and linear
 * rows that may have a guard. Start at {@link dev.trestle.search.presolve.MixedModel}.
 */
package dev.trestle.search.presolve;
