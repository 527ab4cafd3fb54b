/** Interval arithmetic and elementary functions, rounded outward. */
package dev.trestle.real.interval;
