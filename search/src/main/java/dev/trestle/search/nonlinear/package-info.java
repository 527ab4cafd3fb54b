/**
 * Reads formulas as smooth programmes, for the solvers that work on whole expressions and not on
 * the flattened store: global minimisation, exact roots, and proofs at multiple roots.
 */
package dev.trestle.search.nonlinear;
