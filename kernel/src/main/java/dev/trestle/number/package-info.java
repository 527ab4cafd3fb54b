/** Exact fractions. */
package dev.trestle.number;
