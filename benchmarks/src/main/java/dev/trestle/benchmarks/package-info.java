/** Measures Trestle beside its peers, and prints the tables of the manual. */
package dev.trestle.benchmarks;
