package dev.trestle.lang;

import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceFile;
import dev.trestle.lang.syntax.Lexer;
import dev.trestle.lang.syntax.Token;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The value that the prompt has shown last, which is called {@code it} unless the program has an
 * {@code it} of its own. It is held as source text, so it outlives any change of the program.
 */
public final class LastValue {
  public static final LastValue NONE = new LastValue(null, null);
  private static final String NAME = "it";

  /** Each use of {@code it} is spelled out, so a chain of them could grow without end. */
  private static final int MAX_EXPRESSION = 1 << 20;

  private final @Nullable String source;

  /** Why the last value has no source. */
  private final @Nullable String obstacle;

  private LastValue(@Nullable String source, @Nullable String obstacle) {
    this.source = source;
    this.obstacle = obstacle;
  }

  /**
   * The value of the answer that a query has just found, if it has one, and else this. A value such
   * as a root or a function has no literal. If it is the goal's only one, the goal stands for it.
   */
  public LastValue after(Query query, String goal, boolean isFirst, Definitions definitions) {
    if (!query.hasValue()) {
      return this;
    }
    String literal = query.literal();
    if (literal != null) {
      return new LastValue(literal, null);
    }
    boolean isExpression = isFirst && query.isExpression() && !query.mayHaveMore();
    String bare =
        tokens(goal).stream().map(token -> token.place()).reduce(Place::to).orElseThrow().text();
    String expression = isMeant(goal, definitions) ? spelledOut(bare) : bare;
    return isExpression && expression.length() < MAX_EXPRESSION
        ? new LastValue(expression, null)
        : new LastValue(
            null,
            "the last value cannot be kept, since it holds an unknown, a function or an inexact number");
  }

  /** An expression for the value. Throws a {@link ProgramException} if there is none. */
  public String source() {
    if (source == null) {
      throw new ProgramException(obstacle != null ? obstacle : "there is no value to keep");
    }
    return source;
  }

  /** The program to run a goal in. */
  public Program programFor(String goal, Definitions definitions) {
    return isMeant(goal, definitions) && (source != null || !isComplete(goal, definitions))
        ? definitions.add(rule(NAME, source()), Path.of(""), true).definitions().program()
        : definitions.program();
  }

  /** Whether a goal makes sense without this value, as when it has a local {@code it}. */
  private static boolean isComplete(String goal, Definitions definitions) {
    try {
      return !definitions.program().typeOf(goal).isEmpty();
    } catch (ProgramException fault) {
      return false;
    }
  }

  /** The rule that gives a name to an expression. */
  public static String rule(String name, String expression) {
    return name + " = " + expression.replace("\n", "\n  ");
  }

  /**
   * Adds declarations in which {@code it} stands for this value for good, unless they define it.
   */
  public Definitions.Change define(
      Definitions definitions, String text, Path folder, boolean replaces) {
    try {
      return definitions.add(text, folder, replaces);
    } catch (ProgramException fault) {
      if (!isMeant(text, definitions) || !String.valueOf(fault.getMessage()).contains("`it`")) {
        throw fault;
      }
      return definitions.add(spelledOut(text), folder, replaces);
    }
  }

  private boolean isMeant(String text, Definitions definitions) {
    return (source != null || obstacle != null)
        && !definitions.program().scope.defines(NAME)
        && tokens(text).stream().anyMatch(LastValue::isIt);
  }

  private String spelledOut(String text) {
    List<Token> tokens = tokens(text);

    StringBuilder spelled = new StringBuilder();
    String whole = tokens.get(0).place().file().text();
    int copied = 0;
    for (Token token : tokens.stream().filter(LastValue::isIt).toList()) {
      spelled.append(whole, copied, token.place().start());
      spelled
          .append('(')
          .append(source().replace("\n", "\n" + " ".repeat(token.column() + 1)))
          .append(')');
      copied = token.place().end();
    }
    return spelled + whole.substring(copied);
  }

  private static boolean isIt(Token token) {
    return token.kind() == Token.Kind.NAME && token.text().equals(NAME);
  }

  private static List<Token> tokens(String text) {
    return Lexer.tokens(new SourceFile("", text, false), new Diagnostics());
  }
}
