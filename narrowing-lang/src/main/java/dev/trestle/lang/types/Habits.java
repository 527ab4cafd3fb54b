package dev.trestle.lang.types;

import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.Suggestions;
import dev.trestle.lang.syntax.Lexer;
import dev.trestle.lang.syntax.Syntax;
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

  static SourceError unknown(Syntax.Name name, Set<String> candidates) {
    String meant =
        switch (name.name()) {
          case "=<" -> "<=";
          case "!=", "\\=", "<>" -> "/=";
          case "&&" -> "/\\";
          case "read" -> "readInt` or `readReal";
          default -> "";
        };
    return new SourceError(
        name.place(),
        "unknown "
            + (Lexer.isOperator(name.name()) ? "operator" : "name")
            + " `"
            + name.name()
            + "`",
        meant.isEmpty()
            ? Suggestions.didYouMean(name.name(), candidates)
            : "Did you mean `" + meant + "`?");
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
