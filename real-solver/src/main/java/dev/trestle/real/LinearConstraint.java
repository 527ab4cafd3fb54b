package dev.trestle.real;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;

/** A linear constraint over the reals: {@code form relation 0}. */
public record LinearConstraint(LinearForm<RealVariable> form, Relation relation) {}
