package dev.trestle.lang.types;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The variables and local functions of one rule or alternative, inside those of the rules around
 * it.
 *
 * <p>A variable that nothing binds is fresh. It belongs to the outermost rule that mentions it
 * outside its local functions. So a lambda shares it with the rule around it, and a local function
 * has a new one at each call unless that rule uses it too.
 */
final class Environment {
  /** What the variables are those of. */
  enum Kind {
    RULE,
    /**
     * A lambda, a {@code let} or an alternative of a {@code case}. It owns only its underscores.
     */
    ALTERNATIVE,
    /** What follows a generator or a statement. It owns no fresh variable. */
    IMPLICIT
  }

  final Map<String, Core.Local> variables = new HashMap<>();
  final Map<String, LocalDefinition> functions = new LinkedHashMap<>();
  final List<Core.Local> fresh = new ArrayList<>();
  private final @Nullable Environment outer;
  private final Kind kind;
  private final Declaration.Rule rule;
  private final Scope scope;
  private @Nullable Set<String> mentioned;

  Environment(@Nullable Environment outer, Kind kind, Declaration.Rule rule, Scope scope) {
    this.outer = outer;
    this.kind = kind;
    this.rule = rule;
    this.scope = scope;
  }

  /** The variable that this occurrence stands for, which is made if it is the first. */
  Core.Local variable(Syntax.Var variable) {
    String name = variable.name();
    boolean isBlank = name.equals("_");
    Environment owner = null;
    for (Environment around = this; around != null; around = around.outer) {
      Core.Local known = around.variables.get(name);
      if (known != null) {
        return known;
      }
      boolean owns =
          isBlank
              ? owner == null && around.kind != Kind.IMPLICIT
              : around.kind == Kind.RULE && (owner == null || around.mentions(name));
      owner = owns ? around : owner;
    }
    Core.Local local = new Core.Local(variable);
    requireNonNull(owner).fresh.add(local);
    if (!isBlank) {
      owner.variables.put(name, local);
    }
    return local;
  }

  @Nullable LocalDefinition function(Syntax.Name name) {
    for (Environment around = this; around != null && !name.fromLibrary(); around = around.outer) {
      LocalDefinition function = around.functions.get(name.name());
      if (function != null) {
        return function;
      }
    }
    return null;
  }

  /** The names of all variables and local functions so far. */
  Set<String> names() {
    Set<String> names = new HashSet<>();
    for (Environment around = this; around != null; around = around.outer) {
      names.addAll(around.variables.keySet());
      names.addAll(around.functions.keySet());
    }
    return names;
  }

  private boolean mentions(String name) {
    if (mentioned == null) {
      mentioned = LocalDefinition.freeNames(rule, scope);
    }
    return mentioned.contains(name);
  }
}
