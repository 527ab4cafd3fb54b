package dev.trestle.lang.types;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.Suggestions;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.TypeSyntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The names of types in one program, and the reading of written types. */
final class TypeScope {
  private final @Nullable TypeScope library;
  private final @Nullable Supplier<TypeScope> onDemand;
  private final Map<String, DataType> dataTypes = new HashMap<>();
  private final Map<String, Declaration.Alias> aliases = new HashMap<>();
  private final Map<String, Scheme> expanded = new HashMap<>();
  private final Set<String> expanding = new HashSet<>();

  TypeScope(@Nullable TypeScope library, @Nullable Supplier<TypeScope> onDemand) {
    this.onDemand = onDemand;
    this.library = library;
    if (library == null) {
      List.of(DataType.INT, DataType.REAL, DataType.CHAR, DataType.BOOL)
          .forEach(type -> dataTypes.put(type.name, type));
    }
  }

  boolean defines(String name) {
    return dataTypes.containsKey(name) || aliases.containsKey(name);
  }

  private void claim(TypeSyntax head) {
    if (defines(head.name())) {
      throw new SourceError(head.place(), "the type `" + head.name() + "` is already defined");
    }
  }

  DataType declare(Declaration.Data data) {
    claim(data.head());
    DataType type = new DataType(data.head().name(), data.head().arguments().size());
    type.isLibrary = data.head().place().file().isLibrary();
    dataTypes.put(type.name, type);
    return type;
  }

  void declare(Declaration.Alias alias) {
    claim(alias.head());
    aliases.put(alias.head().name(), alias);
  }

  /** A signature's variables stand for any type. In the library, some have a {@link Type.Bound}. */
  Scheme scheme(TypeSyntax signature) {
    Map<String, Type.Var> variables = new LinkedHashMap<>();
    Type type =
        read(
            signature,
            variable ->
                variables.computeIfAbsent(
                    variable.name(),
                    name ->
                        new Type.Var(
                            name,
                            variable.place().file().isLibrary()
                                ? Type.Bound.named(name)
                                : Type.Bound.NONE)));
    return new Scheme(List.copyOf(variables.values()), type);
  }

  /** Reads a type in which only the parameters of a declaration's head may occur. */
  Type read(TypeSyntax type, TypeSyntax head, List<Type.Var> parameters) {
    List<String> names = head.arguments().stream().map(TypeSyntax::name).toList();
    if (new HashSet<>(names).size() < names.size()) {
      throw new SourceError(
          head.place(), "`" + head.name() + "` has two parameters with the same name");
    }
    return read(
        type,
        variable -> {
          if (!names.contains(variable.name())) {
            throw new SourceError(
                variable.place(),
                "`" + variable.name() + "` is not a parameter of `" + head.name() + "`",
                "Types start in lower case, and type variables in upper case.");
          }
          return parameters.get(names.indexOf(variable.name()));
        });
  }

  private Type read(TypeSyntax type, Function<TypeSyntax, Type> variables) {
    if (type.isVariable()) {
      return variables.apply(type);
    }
    List<Type> arguments = new ArrayList<>();
    for (TypeSyntax argument : type.arguments()) {
      arguments.add(read(argument, variables));
    }
    Scheme meaning = meaning(type);
    if (meaning == null) {
      throw new SourceError(
          type.place(),
          "unknown type `" + type.name() + "`",
          type.name().length() == 1
              ? "Type variables start in upper case, as in `"
                  + type.name().toUpperCase(Locale.ROOT)
                  + "`."
              : Habits.typeCalled(type.name()).isEmpty()
                  ? Suggestions.didYouMean(type.name(), names())
                  : "Did you mean `" + Habits.typeCalled(type.name()) + "`?");
    }
    if (meaning.variables().size() != arguments.size()) {
      throw new SourceError(
          type.place(),
          "the type `"
              + type.name()
              + "` takes "
              + Words.count(meaning.variables().size(), "argument")
              + ", but has "
              + arguments.size()
              + " here");
    }
    return meaning.with(arguments);
  }

  /** What a type's name stands for, as a function of its arguments. */
  @Nullable Scheme meaning(TypeSyntax use) {
    DataType data =
        switch (use.name()) {
          case "->" -> DataType.FUNCTION;
          case "[]" -> DataType.LIST;
          case "()" -> DataType.tuple(use.arguments().size());
          default -> dataTypes.get(use.name());
        };
    if (data != null) {
      return new Scheme(data.parameters, data.self());
    }
    Declaration.Alias alias = aliases.get(use.name());
    if (alias == null && library != null) {
      return library.meaning(use);
    }
    if (alias == null) {
      TypeScope rest = requireNonNull(onDemand).get();
      return rest.dataTypes.containsKey(use.name()) ? rest.meaning(use) : null;
    }
    if (!expanded.containsKey(use.name())) {
      expand(alias, use);
    }
    return expanded.get(use.name());
  }

  private void expand(Declaration.Alias alias, TypeSyntax use) {
    if (!expanding.add(use.name())) {
      throw new SourceError(
          use.place(),
          "the alias `" + use.name() + "` is defined in terms of itself",
          "Only a `data` type may be recursive.");
    }
    List<Type.Var> parameters = new DataType("", alias.head().arguments().size()).parameters;
    try {
      Type meaning = read(alias.meaning(), alias.head(), parameters);
      Scheme.visit(meaning, part -> {});
      expanded.put(use.name(), new Scheme(parameters, meaning));
    } catch (Refusal tooLarge) {
      throw new SourceError(alias.head().place(), String.valueOf(tooLarge.getMessage()));
    } finally {
      expanding.remove(use.name());
    }
  }

  private Set<String> names() {
    Set<String> names = library == null ? new HashSet<>() : library.names();
    names.addAll(dataTypes.keySet());
    names.addAll(aliases.keySet());
    return names;
  }
}
