package dev.trestle.lang;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Refusal;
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
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads source files and what they include, and parses them with one table of fixities. */
final class SourceLoader {
  private static final List<String> LIBRARIES =
      List.of("basic.toy", "misc.toy", "io_file.toy", "cflpfd.toy", "indexicals.toy", "cflpr.toy");

  /** The libraries that must be included. Each brings those before it. */
  private static final List<String> OPTIONAL = List.of("graphics.toy", "gui.toy");

  private static final int MAX_INCLUDE_DEPTH = 100;

  final Fixities fixities;

  private int optionalCount;

  /** What was typed at the prompt, where a signature may come before its function has rules. */
  private final List<SourceFile> typed = new ArrayList<>();

  private final Diagnostics diagnostics;
  private final Sources sources;
  private final List<List<Token>> unparsed = new ArrayList<>();
  private final Set<Path> loaded = new HashSet<>();

  /** The files that are being read, each included by the one before. */
  private final List<Path> chain = new ArrayList<>();

  SourceLoader(Fixities fixities, Diagnostics diagnostics, Sources sources) {
    this.sources = sources;
    this.fixities = fixities;
    this.diagnostics = diagnostics;
  }

  void addLibraries() {
    LIBRARIES.forEach(this::addLibrary);
  }

  void addLibrary(String name) {
    try (InputStream in = requireNonNull(SourceLoader.class.getResourceAsStream(name), name)) {
      add(
          new SourceFile(name, new String(in.readAllBytes(), StandardCharsets.UTF_8), true),
          Path.of(name));
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** Throws a {@link Refusal} if the file cannot be read. A file is loaded only once. */
  void add(Path path) {
    Sources.Text source = sources.read(path);
    Path identity = Path.of(source.identity());
    if (chain.contains(identity)) {
      throw new Refusal(
          "the includes form a cycle: "
              + Stream.concat(chain.stream().skip(chain.indexOf(identity)), Stream.of(identity))
                  .map(file -> String.valueOf(file.getFileName()))
                  .collect(Collectors.joining(" includes ")));
    }
    if (chain.size() == MAX_INCLUDE_DEPTH) {
      throw new Refusal("includes may nest at most " + MAX_INCLUDE_DEPTH + " deep");
    }
    if (loaded.add(identity)) {
      chain.add(identity);
      add(new SourceFile(path.toString(), source.text(), false), path);
      chain.remove(identity);
    }
  }

  void add(SourceFile file, Path path) {
    for (List<Token> declaration : Layout.declarations(Lexer.tokens(file, diagnostics))) {
      if (Parser.isInclude(declaration)) {
        diagnostics.attempt(() -> include(new Parser(declaration, fixities).include(), path));
      } else if (Parser.isFixity(declaration)) {
        diagnostics.attempt(() -> new Parser(declaration, new Fixities()).fixity(fixities));
      } else {
        unparsed.add(declaration);
      }
    }
  }

  void addTyped(String text, Path folder) {
    SourceFile file = new SourceFile(Definitions.SOURCE, text, false);
    typed.add(file);
    add(file, folder.resolve("prompt"));
  }

  /** The optional libraries that the files have included, outermost first. */
  List<String> optionalLibraries() {
    return OPTIONAL.subList(0, optionalCount);
  }

  private void include(Token name, Path includer) {
    try {
      if (OPTIONAL.contains(name.text()) && !sources.exists(includer.resolveSibling(name.text()))) {
        optionalCount = Math.max(optionalCount, OPTIONAL.indexOf(name.text()) + 1);
      } else if (!LIBRARIES.contains(name.text())) {
        add(includer.resolveSibling(name.text()).normalize());
      }
    } catch (Refusal | InvalidPathException problem) {
      throw new SourceError(name.place(), String.valueOf(problem.getMessage()));
    }
  }

  List<Declaration> parse() {
    unparsed.forEach(fixities::noticeDefinitions);
    List<Declaration> declarations = new ArrayList<>();
    unparsed.forEach(
        tokens ->
            diagnostics.attempt(
                () -> declarations.add(new Parser(tokens, fixities).declaration())));
    if (!typed.isEmpty()) {
      declarations.addAll(placeholders(declarations));
    }
    return declarations;
  }

  /** A rule that reports an error, for each function that the prompt has only a signature of. */
  private List<Declaration> placeholders(List<Declaration> declarations) {
    Map<String, Syntax.Name> waiting = new LinkedHashMap<>();
    for (Declaration declaration : declarations) {
      if (declaration instanceof Declaration.Signature signature
          && typed.contains(signature.type().place().file())) {
        signature.names().forEach(name -> waiting.put(name.name(), name));
      }
    }
    for (Declaration declaration : declarations) {
      if (declaration instanceof Declaration.Rule rule) {
        waiting.remove(rule.name().name());
      }
    }
    return waiting.values().stream()
        .<Declaration>map(
            name ->
                new Declaration.Rule(
                    name,
                    List.of(),
                    Syntax.library(
                        name.place(),
                        "error",
                        new Syntax.Text(
                            name.place(), "`" + name.name() + "` has no rules yet", false)),
                    List.of(),
                    List.of()))
        .toList();
  }
}
