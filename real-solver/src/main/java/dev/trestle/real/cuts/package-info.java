/**
 * Cutting planes for a point of a linear programme. Each is valid as computed: every rounding goes
 * toward a weaker cut.
 */
package dev.trestle.real.cuts;
