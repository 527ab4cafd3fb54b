/** Searches of a mediator for solutions and optima. */
package dev.trestle.search;
