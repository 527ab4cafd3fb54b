/** Linear programmes with exact data, and the presolve that makes them smaller and tighter. */
package dev.trestle.real.program;
