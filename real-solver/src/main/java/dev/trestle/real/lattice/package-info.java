/**
 * Decides and minimises linear arithmetic over integers and reals exactly. It ends on every input,
 * with bounds or without, and is meant for few variables.
 */
package dev.trestle.real.lattice;
