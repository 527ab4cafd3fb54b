/** Propagators for Booleans and reified constraints. */
package dev.trestle.fd.logic;
