/** Depth-first labeling, which enumerates without learning. */
package dev.trestle.fd.search;
