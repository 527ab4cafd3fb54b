/** Propagators for global constraints, with their reasons and cuts. */
package dev.trestle.fd.global;
