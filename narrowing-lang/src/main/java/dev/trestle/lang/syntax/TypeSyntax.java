package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Place;
import java.util.List;

/** A type as it was written. Functions, lists and tuples have the names "->", "[]" and "()". */
public record TypeSyntax(
    Place place, String name, boolean isVariable, List<TypeSyntax> arguments) {}
