package dev.trestle.lang;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.compile.Procedures;
import dev.trestle.lang.machine.Streams;
import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.SourceFile;
import dev.trestle.lang.source.Suggestions;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Fixities;
import dev.trestle.lang.syntax.Layout;
import dev.trestle.lang.syntax.Lexer;
import dev.trestle.lang.syntax.Parser;
import dev.trestle.lang.syntax.Token;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.FunctionDefinition;
import dev.trestle.lang.types.Inference;
import dev.trestle.lang.types.Scope;
import dev.trestle.lang.types.TypePrinter;
import dev.trestle.mediator.parallel.Recipe;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checked program, together with the library. One thread at a time may use it. */
public final class Program {
  private static final Program LIBRARY = library();

  final Scope scope;
  private final Procedures procedures = new Procedures();

  /** Generating a class takes about as long as interpreting this many calls. Tests lower it. */
  long callsBeforeBytecode = 50_000;

  final Fixities fixities;
  private final List<String> warnings;

  private final Origin origin;

  /** What a program was made of: some files, or else one text with a name, and what was typed. */
  private record Origin(
      Sources sources, List<String> names, @Nullable String text, List<Definitions.Entry> typed)
      implements Serializable {
    void feed(SourceLoader loader) {
      for (String name : names) {
        if (text == null) {
          loader.add(Path.of(name));
        } else {
          loader.add(new SourceFile(name, text, false), Path.of(name));
        }
      }
      typed.forEach(entry -> loader.addTyped(entry.text(), Path.of(entry.folder())));
    }
  }

  /** Holds the part of the library that is parsed only once a program needs it. */
  private static final class OnDemand {
    static final Scope SCOPE = layer(LIBRARY.scope, "data.toy");

    private OnDemand() {}
  }

  private Program(Scope scope, Fixities fixities, List<String> warnings, Origin origin) {
    this.origin = origin;
    this.scope = scope;
    this.fixities = fixities;
    this.warnings = warnings;
  }

  private static Program library() {
    Diagnostics diagnostics = new Diagnostics();
    SourceLoader loader = new SourceLoader(new Fixities(), diagnostics, new Sources());
    loader.addLibraries();
    Scope scope = new Scope(loader.parse(), () -> OnDemand.SCOPE, diagnostics);
    if (diagnostics.hasErrors()) {
      throw new IllegalStateException(diagnostics.errors());
    }
    return new Program(
        scope, loader.fixities, List.of(), new Origin(new Sources(), List.of(), null, List.of()));
  }

  /** A library that builds on another. */
  static Scope layer(Scope outer, String name) {
    Diagnostics diagnostics = new Diagnostics();
    SourceLoader loader = new SourceLoader(LIBRARY.fixities.copy(), diagnostics, new Sources());
    loader.addLibrary(name);
    Scope scope = new Scope(outer, loader.parse(), diagnostics);
    stopOnErrors(diagnostics);
    return scope;
  }

  static Scope libraryScope() {
    return LIBRARY.scope;
  }

  /** Loads the files as one program. Throws a {@link ProgramException} that lists what is wrong. */
  public static Program load(List<Path> files) {
    return build(
        new Origin(new Sources(), files.stream().map(Path::toString).toList(), null, List.of()));
  }

  /** Like {@link #load}, for a text. Messages call it by the name, and includes are beside it. */
  public static Program parse(String name, String text) {
    return build(new Origin(new Sources(), List.of(name), text, List.of()));
  }

  /**
   * The same files as they were read, with these definitions in place of any that were typed
   * before.
   */
  Program with(List<Definitions.Entry> typed) {
    return build(new Origin(origin.sources, origin.names, origin.text, typed));
  }

  private static Program build(Origin origin) {
    return guarded(
        () -> {
          Diagnostics diagnostics = new Diagnostics();
          SourceLoader loader =
              new SourceLoader(LIBRARY.fixities.copy(), diagnostics, origin.sources);
          origin.feed(loader);
          List<Declaration> declarations = loader.parse();
          // Each phase would bury the errors of the one before under their consequences.
          stopOnErrors(diagnostics);
          Scope library = LIBRARY.scope;
          for (String name : loader.optionalLibraries()) {
            library = layer(library, name);
          }
          Scope scope = new Scope(library, declarations, diagnostics);
          stopOnErrors(diagnostics);
          new Inference(diagnostics).checkProgram(scope);
          stopOnErrors(diagnostics);
          return new Program(scope, loader.fixities, diagnostics.warnings(), origin);
        });
  }

  static void stopOnErrors(Diagnostics diagnostics) {
    if (diagnostics.hasErrors()) {
      throw new ProgramException(diagnostics.errors());
    }
  }

  static <T> T guarded(Supplier<T> work) {
    try {
      return DeepStack.call(work);
    } catch (SourceError error) {
      throw new ProgramException(error.render());
    } catch (Refusal refusal) {
      throw new ProgramException(String.valueOf(refusal.getMessage()));
    }
  }

  /** What is suspicious but not wrong, ready to show. */
  public List<String> warnings() {
    return warnings;
  }

  /** Checks a goal and prepares to run it. */
  public Query query(String goal, Options options, Surroundings surroundings) {
    Inputs inputs = new Inputs(surroundings.directory());
    Streams streams = inputs.recording(surroundings.input(), surroundings.output());
    return guarded(() -> new Query(this, procedures, check(goal), options, inputs, streams));
  }

  /** How another process runs a goal as far as its shared search. See {@link Query#share}. */
  public Recipe recipe(String goal, Options options, boolean countsOnly) {
    Origin made = origin;
    return executor -> {
      try (Query query =
          build(made).query(goal, options.withTimeLimit(null), Surroundings.silent())) {
        query.share(executor, countsOnly);
        DeepStack.call(
            () -> Stream.generate(query::next).anyMatch(step -> step != Query.Step.ANSWER));
      }
    };
  }

  /**
   * For a goal that has no answer, names a minimal set of constraints that conflict. The goal reads
   * the inputs again, and writes nothing.
   */
  public String why(String goal, Options options, Inputs inputs) {
    return guarded(() -> new Explanation(this, check(goal), options, inputs).find());
  }

  /** Like {@link #why}, but says nothing unless a cause is found. */
  public Optional<String> cause(String goal, Options options, Inputs inputs) {
    return guarded(() -> new Explanation(this, check(goal), options, inputs).cause());
  }

  /** The text of one of its files, as it was when that was loaded. */
  public String textOf(Path file) {
    return origin.sources.read(file).text();
  }

  /** Whether there is a function or a constructor of this name. */
  public boolean knows(String name) {
    return scope.find(name) != null;
  }

  /** The type of an expression. */
  public String typeOf(String expression) {
    return guarded(() -> new TypePrinter().print(check(expression).type()));
  }

  private Inference.Goal check(String text) {
    Diagnostics diagnostics = new Diagnostics();
    SourceFile file = new SourceFile("<goal>", text, false);
    List<Token> tokens = Lexer.tokens(file, diagnostics);
    stopOnErrors(diagnostics);
    if (tokens.isEmpty()) {
      throw new SourceError(new Place(file, 0, 0), "the goal is empty");
    }
    return Inference.checkGoal(scope, new Parser(tokens, fixities).goal());
  }

  /** The names of all functions and constructors, in alphabetical order. */
  public SortedSet<String> names() {
    return scope.names();
  }

  /** A name's type, and the comment above its declaration. */
  public String describe(String name) {
    Entity entity = scope.find(name);
    if (entity == null) {
      throw new ProgramException(
          ("unknown name `" + name + "`. " + Suggestions.didYouMean(name, names())).strip());
    }
    String comment =
        entity instanceof FunctionDefinition function ? function.place().commentAbove() : "";
    return (Lexer.isOperator(name) ? "(" + name + ")" : name)
        + " :: "
        + new TypePrinter().print(entity.scheme().type())
        + (comment.isEmpty() ? "" : "\n" + comment);
  }

  /** Whether a text holds nothing but space and comments. */
  public static boolean isBlank(String text) {
    return Lexer.tokens(new SourceFile("", text, false), new Diagnostics()).isEmpty();
  }

  /** Whether a goal that is being typed ends in the middle, so that another line must follow. */
  public static boolean isIncomplete(String goal) {
    return Layout.isIncomplete(Lexer.tokens(new SourceFile("", goal, false), new Diagnostics()));
  }
}
