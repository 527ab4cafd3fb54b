package dev.trestle.lang;

import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.SourceFile;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Fixities;
import dev.trestle.lang.syntax.Layout;
import dev.trestle.lang.syntax.Lexer;
import dev.trestle.lang.syntax.Parser;
import dev.trestle.lang.syntax.Syntax;
import dev.trestle.lang.syntax.Token;
import dev.trestle.lang.types.FunctionDefinition;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A program together with what was defined at the prompt. Immutable, so a definition with an error
 * changes nothing. Rules add up as they do in a file, and any other declaration replaces its like.
 */
public final class Definitions {
  static final String SOURCE = "<prompt>";

  /** The kinds of declaration, in the order in which they are listed. */
  enum Kind {
    INCLUDE,
    FIXITY,
    TYPE,
    SIGNATURE,
    RULE
  }

  /**
   * One declaration.
   *
   * @param names the functions, operators, type or file that it is about
   * @param folder what an include is relative to
   */
  record Entry(Kind kind, List<String> names, String text, String folder) implements Serializable {
    boolean isOfFunction() {
      return kind == Kind.SIGNATURE || kind == Kind.RULE;
    }

    boolean isAbout(Entry other) {
      return (kind == other.kind || (isOfFunction() && other.isOfFunction()))
          && !Collections.disjoint(names, other.names);
    }
  }

  /** The outcome of a definition, with what to tell the user about it. */
  public record Change(Definitions definitions, String summary, List<String> warnings) {}

  private final Program files;
  private final Program program;
  private final List<Entry> entries;

  /** No definitions yet, beside those of a program. */
  public Definitions(Program files) {
    this(files, List.of());
  }

  private Definitions(Program files, List<Entry> entries) {
    this.files = files;
    this.entries = List.copyOf(entries);
    this.program = entries.isEmpty() ? files : files.with(this.entries);
  }

  public Program program() {
    return program;
  }

  /** Whether a text that was typed is a definition, and not a goal. */
  public static boolean isDefinition(String text) {
    return Layout.isDeclaration(
        Lexer.tokens(new SourceFile("", text, false), new Diagnostics()),
        Program.libraryScope()::defines);
  }

  /**
   * Adds the declarations in a text. Throws a {@link ProgramException} if they do not fit.
   *
   * @param replaces whether the earlier rules of their functions go
   */
  public Change add(String text, Path folder, boolean replaces) {
    List<Entry> added = Program.guarded(() -> parse(text.stripIndent().strip(), folder));
    List<Entry> all = new ArrayList<>(entries);
    for (Entry entry : added) {
      if (entry.kind == Kind.SIGNATURE) {
        entry.names.forEach(name -> dropSignature(all, name));
      } else if (entry.kind != Kind.RULE || replaces) {
        all.removeIf(old -> old.kind == entry.kind && old.isAbout(entry));
      }
    }
    added.forEach(entry -> all.add(position(all, entry), entry));
    Definitions next = new Definitions(files, all);
    List<String> warnings = new ArrayList<>(next.program.warnings());
    warnings.removeAll(program.warnings());
    added.stream()
        .filter(Entry::isOfFunction)
        .flatMap(entry -> entry.names.stream())
        .distinct()
        .filter(name -> !program.scope.defines(name) && program.scope.find(name) != null)
        .forEach(
            name ->
                warnings.add(
                    "warning: this `"
                        + name
                        + "` hides the library's. `/forget "
                        + name
                        + "` undoes that, and equality is `==`."));
    return new Change(
        next,
        added.stream().map(next::summary).distinct().collect(Collectors.joining("\n")),
        warnings);
  }

  /** A signature of several functions stays for the others. */
  private static void dropSignature(List<Entry> all, String name) {
    all.replaceAll(
        entry -> {
          if (entry.kind != Kind.SIGNATURE || !entry.names.contains(name)) {
            return entry;
          }
          List<String> rest = entry.names.stream().filter(other -> !other.equals(name)).toList();
          String heads =
              rest.stream()
                  .map(other -> Lexer.isOperator(other) ? "(" + other + ")" : other)
                  .collect(Collectors.joining(", "));
          return new Entry(
              entry.kind,
              rest,
              heads + " " + entry.text.substring(entry.text.indexOf("::")),
              entry.folder);
        });
    all.removeIf(entry -> entry.names.isEmpty());
  }

  /** Keeps the parts of a function together, with its signature first. */
  private static int position(List<Entry> all, Entry entry) {
    int[] related = IntStream.range(0, all.size()).filter(i -> all.get(i).isAbout(entry)).toArray();
    if (related.length > 0) {
      return entry.kind == Kind.SIGNATURE ? related[0] : related[related.length - 1] + 1;
    }
    return entry.isOfFunction()
        ? all.size()
        : (int) all.stream().filter(old -> old.kind.compareTo(entry.kind) <= 0).count();
  }

  private String summary(Entry entry) {
    String name = entry.names.get(0);
    if (!entry.isOfFunction()) {
      return (entry.kind == Kind.INCLUDE ? "Included " : "Declared ")
          + String.join(", ", entry.names)
          + ".";
    }
    long rules = rulesOf(name);
    return program.describe(name).lines().findFirst().orElse(name)
        + (rules < 2 ? "" : ", with " + rules + " rules. /replace starts afresh.");
  }

  private long rulesOf(String name) {
    return entries.stream()
        .filter(entry -> entry.kind == Kind.RULE && entry.names.contains(name))
        .count();
  }

  private List<Entry> parse(String text, Path folder) {
    Diagnostics diagnostics = new Diagnostics();
    List<List<Token>> declarations =
        Layout.declarations(Lexer.tokens(new SourceFile(SOURCE, text, false), diagnostics));
    Program.stopOnErrors(diagnostics);
    Fixities fixities = program.fixities.copy();
    declarations.forEach(fixities::noticeDefinitions);
    List<Entry> parsed = new ArrayList<>();
    for (List<Token> tokens : declarations) {
      String source = tokens.get(0).place().to(tokens.get(tokens.size() - 1).place()).text();
      BiFunction<Kind, List<String>, Entry> entry =
          (kind, names) -> new Entry(kind, names, source, folder.toString());
      if (Parser.isInclude(tokens)) {
        parsed.add(
            entry.apply(Kind.INCLUDE, List.of(new Parser(tokens, fixities).include().text())));
      } else if (Parser.isFixity(tokens)) {
        new Parser(tokens, new Fixities()).fixity(fixities);
        parsed.add(
            entry.apply(
                Kind.FIXITY,
                tokens.stream()
                    .skip(2)
                    .filter(token -> token.kind() != Token.Kind.SYMBOL)
                    .map(Token::text)
                    .toList()));
      } else {
        parsed.add(classify(new Parser(tokens, fixities).declaration(), entry));
      }
    }
    return parsed;
  }

  private Entry classify(Declaration declaration, BiFunction<Kind, List<String>, Entry> entry) {
    if (declaration instanceof Declaration.Data data) {
      return entry.apply(Kind.TYPE, List.of(data.head().name()));
    }
    if (declaration instanceof Declaration.Alias alias) {
      return entry.apply(Kind.TYPE, List.of(alias.head().name()));
    }
    List<Syntax.Name> names =
        declaration instanceof Declaration.Signature signature
            ? signature.names()
            : List.of(((Declaration.Rule) declaration).name());
    for (Syntax.Name name : names) {
      if (program.scope.defines(name.name())
          && program.scope.find(name.name()) instanceof FunctionDefinition known
          && !known.place().file().name().equals(SOURCE)) {
        throw new SourceError(
            name.place(),
            "`" + name.name() + "` is already defined, at " + known.place(),
            "To change it, edit that file and /reload. Equality is `==`.");
      }
    }
    return entry.apply(
        declaration instanceof Declaration.Rule ? Kind.RULE : Kind.SIGNATURE,
        names.stream().map(Syntax.Name::name).toList());
  }

  /**
   * Without what was declared under these names. Throws a {@link ProgramException} if the rest
   * needs it.
   */
  public Definitions without(List<String> names) {
    List<Entry> rest = new ArrayList<>(entries);
    for (String name : names) {
      requireKnown(name);
      dropSignature(rest, name);
      rest.removeIf(entry -> entry.names.contains(name));
    }
    return new Definitions(files, rest);
  }

  private void requireKnown(String name) {
    if (entries.stream().noneMatch(entry -> entry.names.contains(name))) {
      throw new ProgramException("`" + name + "` was not defined at the prompt");
    }
  }

  /**
   * These definitions beside other files, less those that the files now make themselves. Throws a
   * {@link ProgramException} if they do not fit.
   */
  public Definitions beside(Program others) {
    return new Definitions(
        others,
        entries.stream()
            .filter(
                entry ->
                    entry.kind == Kind.TYPE
                        ? !others.scope.definesType(entry.names.get(0))
                        : !entry.isOfFunction()
                            || entry.names.stream().noneMatch(others.scope::defines))
            .toList());
  }

  /** The declarations about a name as they were typed, or all of them for the empty name. */
  public List<String> listing(String name) {
    if (!name.isEmpty()) {
      requireKnown(name);
    }
    return entries.stream()
        .filter(entry -> name.isEmpty() || entry.names.contains(name))
        .map(Entry::text)
        .toList();
  }

  /** The text of a file in a folder, which includes the loaded files and has these definitions. */
  public String asFile(Path folder, List<Path> loaded) {
    StringBuilder text = new StringBuilder();
    loaded.forEach(file -> text.append(include(folder, file)));
    for (Entry entry : entries) {
      Path file =
          entry.kind == Kind.INCLUDE ? Path.of(entry.folder).resolve(entry.names.get(0)) : null;
      // A file may not have a signature without rules.
      boolean waits =
          entry.kind == Kind.SIGNATURE && entry.names.stream().anyMatch(name -> rulesOf(name) == 0);
      text.append(
          file != null && Files.exists(file)
              ? include(folder, file)
              : (waits ? entry.text.replaceAll("(?m)^", "% ") : entry.text) + "\n");
    }
    return text.toString();
  }

  private static String include(Path folder, Path file) {
    Path from = folder.toAbsolutePath().normalize();
    Path to = file.toAbsolutePath().normalize();
    String name =
        (Objects.equals(from.getRoot(), to.getRoot()) ? from.relativize(to) : to).toString();
    return "include \"" + name.replace("\\", "\\\\").replace("\"", "\\\"") + "\"\n";
  }
}
