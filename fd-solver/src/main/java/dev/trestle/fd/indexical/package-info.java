/** Propagators that users write as rules on ranges. */
package dev.trestle.fd.indexical;
