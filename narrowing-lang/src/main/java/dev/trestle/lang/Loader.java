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
import dev.trestle.lang.syntax.Token;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads source files and what they include, and parses them with one table of fixities. */
final class Loader {
  private static final List<String> LIBRARIES =
      List.of("basic.toy", "misc.toy", "io_file.toy", "cflpfd.toy", "indexicals.toy", "cflpr.toy");
  static final String GRAPHICS = "graphics.toy";
  private static final int MAX_INCLUDE_DEPTH = 100;

  final Fixities fixities;

  /** Whether some file has included the one library that is not always there. */
  boolean wantsGraphics;

  private final Diagnostics diagnostics;
  private final Sources sources;
  private final List<List<Token>> unparsed = new ArrayList<>();
  private final Set<Path> loaded = new HashSet<>();

  /** The files that are being read, each included by the one before. */
  private final List<Path> chain = new ArrayList<>();

  Loader(Fixities fixities, Diagnostics diagnostics, Sources sources) {
    this.sources = sources;
    this.fixities = fixities;
    this.diagnostics = diagnostics;
  }

  void addLibraries() {
    LIBRARIES.forEach(this::addLibrary);
  }

  void addLibrary(String name) {
    try (InputStream in = requireNonNull(Loader.class.getResourceAsStream(name), name)) {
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

  private void include(Token name, Path includer) {
    try {
      if (name.text().equals(GRAPHICS) && !sources.exists(includer.resolveSibling(GRAPHICS))) {
        wantsGraphics = true;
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
    return declarations;
  }
}
