package dev.trestle.lang.types;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Symbol;
import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Syntax;
import dev.trestle.lang.syntax.TypeSyntax;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The functions, constructors and types of a program. Its own names shadow the library's. */
public final class Scope {
  final TypeScope types;
  private final @Nullable Scope library;

  /** The part of the library that is loaded only when a name is found nowhere else. */
  private final @Nullable Supplier<Scope> onDemand;

  private final Map<String, Entity> entities = new LinkedHashMap<>();

  /** Declares everything, but checks no rule yet. */
  public Scope(Scope library, List<Declaration> declarations, Diagnostics diagnostics) {
    this(library, null, declarations, diagnostics);
  }

  /** The scope of the library itself. The one that it is supplied with must lie inside it. */
  public Scope(List<Declaration> declarations, Supplier<Scope> onDemand, Diagnostics diagnostics) {
    this(null, onDemand, declarations, diagnostics);
  }

  private Scope(
      @Nullable Scope library,
      @Nullable Supplier<Scope> onDemand,
      List<Declaration> declarations,
      Diagnostics diagnostics) {
    this.library = library;
    this.onDemand = onDemand;
    this.types =
        new TypeScope(
            library == null ? null : library.types,
            onDemand == null ? null : () -> onDemand.get().types);
    if (library == null) {
      DataType.BOOL
          .constructors()
          .forEach(constructor -> entities.put(constructor.name(), constructor));
      entities.put(":", DataType.LIST.constructors().get(1));
    }
    List<Runnable> afterNames = new ArrayList<>();
    for (Declaration declaration : declarations) {
      diagnostics.attempt(
          () -> {
            if (declaration instanceof Declaration.Data data) {
              DataType type = types.declare(data);
              afterNames.add(() -> declareConstructors(data, type));
            } else if (declaration instanceof Declaration.Alias alias) {
              types.declare(alias);
              afterNames.add(() -> types.meaning(alias.head()));
            }
          });
    }
    afterNames.forEach(diagnostics::attempt);
    declarations.forEach(declaration -> diagnostics.attempt(() -> declareFunction(declaration)));
  }

  private void declareConstructors(Declaration.Data data, DataType type) {
    for (TypeSyntax syntax : data.constructors()) {
      if (entities.containsKey(syntax.name())) {
        throw new SourceError(
            syntax.place(), "the constructor `" + syntax.name() + "` is already defined");
      }
      List<Type> fields =
          syntax.arguments().stream()
              .map(field -> types.read(field, data.head(), type.parameters))
              .toList();
      entities.put(
          syntax.name(),
          type.add(new Symbol(syntax.name(), fields.size(), type.constructors().size()), fields));
    }
    Symbol.close(type.constructors().stream().map(Constructor::symbol).toList());
  }

  private void declareFunction(Declaration declaration) {
    if (declaration instanceof Declaration.Signature signature) {
      for (Syntax.Name name : signature.names()) {
        FunctionDefinition definition = definition(name);
        if (definition.signature != null) {
          throw new SourceError(
              name.place(),
              "`" + name.name() + "` already has a signature, at " + definition.signature.place());
        }
        definition.signature = signature.type();
      }
    } else if (declaration instanceof Declaration.Rule rule) {
      FunctionDefinition definition = definition(rule.name());
      if (!definition.isPrimitive()) {
        requireArity(rule, definition.arity());
      }
      definition.syntax.add(rule);
    }
  }

  static void requireArity(Declaration.Rule rule, int arity) {
    if (rule.patterns().size() != arity) {
      throw new SourceError(
          rule.name().place(),
          "this rule of `"
              + rule.name().name()
              + "` has "
              + Words.count(rule.patterns().size(), "pattern")
              + ", but its first has "
              + arity,
          "A pattern with arguments needs brackets around it.");
    }
  }

  private FunctionDefinition definition(Syntax.Name name) {
    if (entities.computeIfAbsent(name.name(), unused -> new FunctionDefinition(name, this))
        instanceof FunctionDefinition definition) {
      return definition;
    }
    throw new SourceError(
        name.place(),
        "`" + name.name() + "` is a constructor, so it cannot have rules or a signature");
  }

  public List<FunctionDefinition> definitions() {
    return entities.values().stream()
        .filter(FunctionDefinition.class::isInstance)
        .map(FunctionDefinition.class::cast)
        .toList();
  }

  /** Library names that end in a prime are the library's own business. */
  public @Nullable Entity find(String name) {
    return find(name, !name.endsWith("'"), true);
  }

  @Nullable Entity find(Syntax.Name name) {
    return find(name, true);
  }

  /** Like {@link #find}, but passes over the part of the library that is loaded on demand. */
  @Nullable Entity findWithoutLoading(Syntax.Name name) {
    return find(name, false);
  }

  private @Nullable Entity find(Syntax.Name name, boolean loads) {
    return name.fromLibrary() && library != null
        ? library.find(name, loads)
        : find(name.name(), !name.name().endsWith("'") || name.place().file().isLibrary(), loads);
  }

  private @Nullable Entity find(String name, boolean outward, boolean loads) {
    Entity own = entities.get(name);
    if (own != null || !outward) {
      return own;
    }
    if (library != null) {
      return library.find(name, true, loads);
    }
    return loads && onDemand != null ? onDemand.get().entities.get(name) : null;
  }

  /** Whether this scope itself defines the name. */
  public boolean defines(String name) {
    return entities.containsKey(name);
  }

  /** Every name that {@link #find} knows. */
  public SortedSet<String> names() {
    SortedSet<String> names =
        library == null
            ? new TreeSet<>(requireNonNull(onDemand).get().entities.keySet())
            : library.names();
    names.removeIf(name -> name.endsWith("'"));
    names.addAll(entities.keySet());
    return names;
  }

  public boolean definesType(String name) {
    return types.defines(name);
  }
}
