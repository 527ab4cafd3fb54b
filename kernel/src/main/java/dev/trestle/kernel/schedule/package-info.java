/**
 * Shares work among interchangeable methods, such as search policies, primal heuristics and cut
 * separators. Each is a {@link dev.trestle.kernel.schedule.Worker}, and a {@link
 * dev.trestle.kernel.schedule.Scheduler} gives it turns and keeps its statistics.
 */
package dev.trestle.kernel.schedule;
