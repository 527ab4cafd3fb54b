package dev.trestle.lang.types;

import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.Suggestions;
import dev.trestle.lang.syntax.Lexer;
import dev.trestle.lang.syntax.Syntax;
import dev.trestle.lang.syntax.TypeSyntax;
import java.util.Locale;
import java.util.Set;

/** What people bring along from Haskell, Prolog and the papers on TOY. */
final class Habits {
  private Habits() {}

  /** The library's name for an operator of the papers, unless the program has its own. */
  static Syntax.Name respelled(Syntax.Name name, Scope scope) {
    String own = name.name().equals("/==") ? "/=" : name.name().equals("#=<") ? "#<=" : null;
    return own == null || scope.findWithoutLoading(name) != null
        ? name
        : new Syntax.Name(name.place(), own, true);
  }

  static SourceError unknown(Syntax.Name name, Set<String> candidates, boolean mayBeVariable) {
    String text = name.name();
    String meant =
        switch (text) {
          case "=<" -> "<=";
          case "!=", "\\=", "<>" -> "/=";
          case "&&" -> "/\\";
          case "read" -> "readInt` or `readReal";
          default -> "";
        };
    String rule =
        switch (text) {
          case "@" -> "`@` stands only in a pattern, without spaces, as in `All@[First | Rest]`.";

          case "it" -> "At the prompt, `it` is the last value that was shown.";
          default ->
              mayBeVariable && !Lexer.isOperator(text)
                  ? "Variables start in upper case, as in `"
                      + Character.toUpperCase(text.charAt(0))
                      + text.substring(1)
                      + "`."
                  : "";
        };
    // Any short name is near to some function, so a guess would mislead.
    String guess =
        !rule.isEmpty() && text.length() <= 2 ? "" : Suggestions.didYouMean(text, candidates);
    return new SourceError(
        name.place(),
        "unknown " + (Lexer.isOperator(text) ? "operator" : "name") + " `" + text + "`",
        meant.isEmpty() ? guess : "Did you mean `" + meant + "`?",
        name.place().lineText().matches("(.*\\s)?-- .*") ? "A comment starts with `%`." : rule);
  }

  /** The type that another language has under this name, in any case, or else nothing. */
  static String typeCalled(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "int", "integer" -> "int";
      case "real", "float", "double" -> "real";
      case "bool", "boolean" -> "bool";
      case "char" -> "char";
      case "string" -> "string";
      default -> "";
    };
  }

  /** Warns of the first type variable that looks like a type, and returns the advice or nothing. */
  static String checkSignature(TypeSyntax type, Diagnostics diagnostics) {
    String meant = type.isVariable() ? typeCalled(type.name()) : "";
    if (!meant.isEmpty()) {
      String advice =
          "Types start in lower case. Did you mean `" + meant + "` for `" + type.name() + "`?";
      diagnostics.warn(
          type.place(),
          "`" + type.name() + "` is a type variable, and stands for any type",
          advice);
      return advice;
    }
    String advice = "";
    for (int i = 0; advice.isEmpty() && i < type.arguments().size(); i++) {
      advice = checkSignature(type.arguments().get(i), diagnostics);
    }
    return advice;
  }

  /** Warns of a variable that looks like a constructor. */
  static void checkVariable(Syntax.Var variable, Diagnostics diagnostics) {
    if (Set.of("True", "False", "Nothing", "Just").contains(variable.name())) {
      diagnostics.warn(
          variable.place(),
          "`" + variable.name() + "` is a variable, since it starts in upper case",
          "Did you mean `" + variable.name().toLowerCase(Locale.ROOT) + "`?");
    }
  }

  /** A note for a real among the arguments of a function that takes integers, or nothing. */
  static String onReals(Entity entity) {
    String name = entity.name();
    if (entity instanceof FunctionDefinition function && !function.isLibrary()) {
      return "";
    }
    return switch (name) {
      case "toMaximize", "toMinimize" ->
          "`"
              + name
              + "` takes an int. For a real objective, write `Best == "
              + name.substring(2).toLowerCase(Locale.ROOT)
              + " (...)`, which does its own search.";
      case "domain" -> "`domain` makes integers. A real gets its bounds from `<=`.";
      case "#+", "#-", "#*", "#/", "#<", "#<=", "#>", "#>=" ->
          "`" + name + "` is for integers. `" + name.substring(1) + "` takes reals too.";
      default -> "";
    };
  }

  /** A note on a function that is used as if it took just a list, as it does in Haskell. */
  static String onLists(Entity entity, int arguments) {
    if (arguments > 1
        || !(entity instanceof FunctionDefinition function)
        || !function.isLibrary()) {
      return "";
    }
    return switch (function.name()) {
      case "sum" -> "`sumL` adds up a list. `sum` is the constraint `sum Xs (#=) Total`.";
      case "and", "or" ->
          "`"
              + function.name()
              + "` takes two Booleans, and `"
              + function.name()
              + "L` takes a list.";
      default -> "";
    };
  }
}
