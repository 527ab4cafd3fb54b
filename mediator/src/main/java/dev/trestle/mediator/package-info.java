/** Posts formulas to the three solvers, and flattens what they cannot take as it is. */
package dev.trestle.mediator;
