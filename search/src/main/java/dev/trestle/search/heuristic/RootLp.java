package dev.trestle.search.heuristic;

/**
 * How one thread has solved the LP relaxation of the problem, so that no other need do it again.
 *
 * @param work what that took
 */
@SuppressWarnings("ArrayRecordComponent") // Nobody changes the array.
public record RootLp(int[] basis, long work) {}
