/** The Java API. Start at {@link dev.trestle.Model}. */
package dev.trestle;
