package dev.trestle.real;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;

/** {@code form relation 0} over the reals. */
public record LinearConstraint(LinearForm<RealVariable> form, Relation relation) {}
