package dev.trestle.lang.types;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Syntax;
import dev.trestle.lang.syntax.TypeSyntax;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function: its rules as written, and once they are checked its type and typed rules. */
public final class FunctionDefinition implements Entity {
  final Scope scope;
  final List<Declaration.Rule> syntax = new ArrayList<>();
  @Nullable TypeSyntax signature;
  @Nullable Scheme scheme;
  @Nullable List<Core.Rule> rules;

  private final Syntax.Name name;

  FunctionDefinition(Syntax.Name name, Scope scope) {
    this.name = name;
    this.scope = scope;
  }

  @Override
  public String name() {
    return name.name();
  }

  /** Where it is first declared. */
  public Place place() {
    return name.place();
  }

  /** A signature of the library that has no rules is implemented in Java. */
  public boolean isPrimitive() {
    return syntax.isEmpty();
  }

  public boolean isLibrary() {
    return place().file().isLibrary();
  }

  @Override
  public int arity() {
    if (!isPrimitive()) {
      return syntax.get(0).patterns().size();
    }
    int arity = 0;
    for (TypeSyntax type = signature;
        type != null && type.name().equals("->");
        type = type.arguments().get(1)) {
      arity++;
    }
    return arity;
  }

  // The library is checked piece by piece as it is used, which keeps start-up short. All programs
  // and all their threads share it, hence the lock.

  @Override
  public Scheme scheme() {
    synchronized (FunctionDefinition.class) {
      if (scheme == null && signature != null) {
        scheme = scope.types.scheme(signature);
      }
      return requireNonNull(scheme);
    }
  }

  public List<Core.Rule> rules() {
    synchronized (FunctionDefinition.class) {
      if (rules == null) {
        new Inference(new Diagnostics()).checkGroup(List.of(this));
      }
      return requireNonNull(rules);
    }
  }
}
