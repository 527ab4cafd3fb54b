/** Carries constraints over bridges, from integers to reals and back. */
package dev.trestle.mediator.projection;
