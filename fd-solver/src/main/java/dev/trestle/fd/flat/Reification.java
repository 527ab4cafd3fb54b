package dev.trestle.fd.flat;

import dev.trestle.fd.learning.Inequality;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A reified constraint: a literal holds exactly if an inequality does, or both halves of an
 * equation.
 *
 * @param opposite the other half, if it is an equation
 * @param outside if the constraint is not in the flat model, a test of it for use at a leaf
 */
record Reification(
    int literal,
    Inequality inequality,
    @Nullable Inequality opposite,
    @Nullable BooleanSupplier outside) {}
