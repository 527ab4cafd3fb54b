/** Programs that use the Java API, each of which a test runs. */
package dev.trestle.examples;
