/** Solves one file for the command, and checks what leaves. */
package dev.trestle.formats.job;
