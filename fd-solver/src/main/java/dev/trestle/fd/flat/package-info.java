/**
 * The flat model of a search that learns: the open constraints of a store, restated as clauses and
 * inequalities, then presolved and loaded. Start at {@link dev.trestle.fd.flat.Presolved}.
 */
package dev.trestle.fd.flat;
