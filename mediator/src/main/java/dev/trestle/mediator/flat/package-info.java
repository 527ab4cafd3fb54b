/**
 * Takes a model that is piecewise linear in its reals apart: into formulas on integers, and linear
 * rows that may have a guard. Start at {@link dev.trestle.mediator.flat.MixedModel}.
 */
package dev.trestle.mediator.flat;
