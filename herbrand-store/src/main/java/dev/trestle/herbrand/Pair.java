package dev.trestle.herbrand;

/** Two terms that are being compared. */
public record Pair(TermNode left, TermNode right) {}
