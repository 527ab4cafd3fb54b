/** The narrowing machine, its instructions, and their translation to JVM bytecode. */
package dev.trestle.lang.machine;
