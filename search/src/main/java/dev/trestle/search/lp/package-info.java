/**
 * Linear programmes inside the search that learns: the relaxation of the whole model as a
 * propagator, and the exact programme of a leaf. Both give their duals as reasons.
 */
package dev.trestle.search.lp;
