package dev.trestle.fd.flat;

import dev.trestle.fd.learning.Inequality;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A literal holds exactly if an inequality does, or the two halves of an equation.
 *
 * @param opposite the other half, if it is an equation
 * @param outside if it is defined outside the model instead, the test of that at a leaf
 */
record Reification(
    int literal,
    Inequality inequality,
    @Nullable Inequality opposite,
    @Nullable BooleanSupplier outside) {}
