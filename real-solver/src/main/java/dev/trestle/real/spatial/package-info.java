/**
 * Global minimisation of non-linear programmes: branch and bound over integers and over boxes, with
 * the cases that can be solved exactly set apart. Start at {@link
 * dev.trestle.real.spatial.GlobalMinimizer}.
 */
package dev.trestle.real.spatial;
