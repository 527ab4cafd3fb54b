package dev.trestle.benchmarks;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A command that is timed as a whole process. */
record Launch(List<String> words, String input, Map<String, String> environment) {
  /** The output is empty if the process had to be stopped. */
  record Timed(double seconds, String output, boolean stopped) {
    Object cell() {
      return stopped ? "over " + Math.round(seconds) : seconds;
    }

    /** How many times as long this took as Trestle's run, if that can be said. */
    Object against(Timed ours) {
      return stopped && ours.stopped
          ? ""
          : new ResultTable.Ratio(seconds / ours.seconds, stopped ? 1 : ours.stopped ? -1 : 0);
    }

    /** The group of the last match of a pattern in the output. */
    Optional<String> find(String pattern) {
      return Pattern.compile(pattern)
          .matcher(output)
          .results()
          .map(match -> match.group(1))
          .reduce((first, second) -> second);
    }
  }

  static Launch of(String... words) {
    return new Launch(List.of(words), "", Map.of());
  }

  /** Runs a class of this class path, with the same settings for Trestle and its peers. */
  static Launch java(String heap, String mainClass, String... arguments) {
    return new Launch(
        Stream.concat(
                Stream.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-Xmx" + heap,
                    "-XX:+UseSerialGC",
                    "-cp",
                    System.getProperty("java.class.path"),
                    mainClass),
                Stream.of(arguments))
            .toList(),
        "",
        Map.of());
  }

  /** Says that a peer is skipped if it is not on the path. */
  static boolean isInstalled(String program) {
    boolean found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv().getOrDefault("PATH", ""))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    if (!found) {
      System.out.println("Skipped: " + program + " is not installed.");
    }
    return found;
  }

  /** The folder that a variable names. Says that the table is skipped if there is none. */
  static Optional<Path> folder(String variable, String contents) {
    Optional<Path> folder =
        Optional.ofNullable(System.getenv(variable)).map(Path::of).filter(Files::isDirectory);
    if (folder.isEmpty()) {
      System.out.println("Skipped: set " + variable + " to a folder with " + contents + ".");
    }
    return folder;
  }

  /** A file that is gone when the benchmarks end. */
  static Path scratch(String suffix) {
    try {
      Path file = Files.createTempFile("trestle", suffix);
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  Timed run(int maxSeconds) {
    try {
      Path output = scratch(".out");
      ProcessBuilder builder =
          new ProcessBuilder(words)
              .redirectInput(Files.writeString(scratch(".in"), input).toFile())
              .redirectOutput(output.toFile())
              .redirectErrorStream(true);
      builder.environment().putAll(environment);
      long start = System.nanoTime();
      Process process = builder.start();
      boolean ended = process.waitFor(maxSeconds, TimeUnit.SECONDS);
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      process.destroyForcibly().waitFor();
      return new Timed(seconds, ended ? Files.readString(output).strip() : "", !ended);
    } catch (IOException | InterruptedException problem) {
      throw new IllegalStateException("cannot run " + words.get(0), problem);
    }
  }

  /** Runs commands in turn, round after round, and returns the median run of each. */
  static List<Timed> race(List<Launch> commands, int rounds, int maxSeconds) {
    List<List<Timed>> all =
        Stream.generate(() -> commands.stream().map(command -> command.run(maxSeconds)).toList())
            .limit(rounds)
            .toList();
    return IntStream.range(0, commands.size())
        .mapToObj(
            k ->
                all.stream()
                    .map(round -> round.get(k))
                    .sorted(Comparator.comparingDouble(Timed::seconds))
                    .toList()
                    .get(rounds / 2))
        .toList();
  }

  /** Throws unless all the runs that ended have printed the same. */
  static void requireAgreement(String problem, List<Timed> runs) {
    requireAgreement(problem, runs, Timed::output);
  }

  /** Throws unless all the runs that ended have the same result. */
  static void requireAgreement(String problem, List<Timed> runs, Function<Timed, String> result) {
    if (runs.stream().filter(run -> !run.stopped).map(result).distinct().count() > 1) {
      throw new IllegalStateException("the solvers differ on " + problem + ": " + runs);
    }
  }
}
